"""Write drawings."""
