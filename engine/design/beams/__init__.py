"""The design of beams."""
