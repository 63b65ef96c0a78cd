"""The design of columns."""
