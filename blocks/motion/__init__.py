"""Generators of motion."""
