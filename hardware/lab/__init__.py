"""A lab's own robot, over shared memory or UDP."""
