"""Scripts that each run in a peer's own environment. A task comes in as JSON, and the
microseconds of each step go out with the `answer`."""
