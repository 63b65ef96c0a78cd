"""The design of slabs."""
