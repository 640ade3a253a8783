"""Kinematics and dynamics of robots."""
