"""Footsteps, swings and the divergent component of motion."""
