"""Searching a graph's parameters over randomised episodes."""
