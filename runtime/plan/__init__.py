"""From flat blocks to typed ports, an arena layout and an order of steps."""
