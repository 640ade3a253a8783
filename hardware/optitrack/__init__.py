"""OptiTrack motion capture."""
