"""Iterative learning: trials, and the rules that turn their errors into commands."""
