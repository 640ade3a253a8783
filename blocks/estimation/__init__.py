"""What a robot does not measure, from what it does."""
