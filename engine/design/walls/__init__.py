"""The design of walls."""
