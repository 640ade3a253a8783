"""Sources, arithmetic, routing and memory."""
