"""The graph language, the engine that ticks it, and the log."""
