"""Human motion: reading it, and mapping it to a robot."""
