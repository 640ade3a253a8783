"""Runnable controllers, with the subsystems and robot files that they share."""
