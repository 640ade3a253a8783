"""Speed and memory, measured beside peers. docs/performance.md gives the methods."""
