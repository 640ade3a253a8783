"""Each command: from its options to the Python API, and from the result to text and a status."""
