"""Unitree's low-level interface."""
