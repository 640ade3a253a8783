"""Robot files, read into one description that controller and simulator share."""
