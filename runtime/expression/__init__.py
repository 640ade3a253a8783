"""The expression language: compiled at load, run without Python."""
