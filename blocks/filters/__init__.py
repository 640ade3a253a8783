"""Filters and other linear or nonlinear dynamics."""
