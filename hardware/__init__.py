"""Blocks that touch the outside."""
