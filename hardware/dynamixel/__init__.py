"""Dynamixel servos, on Protocol 2.0."""
