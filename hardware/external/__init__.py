"""A robot that belongs to the program which steps the graph."""
