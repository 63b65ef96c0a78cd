"""The design of footings."""
