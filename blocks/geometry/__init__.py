"""Rotations, poses and wrenches."""
