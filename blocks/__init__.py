"""The block library. A file holds one block type, and is named after it."""
