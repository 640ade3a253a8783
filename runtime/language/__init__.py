"""From YAML text to a flat list of blocks and their wires."""
