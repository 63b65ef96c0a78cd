"""From elements as drawn to a structure as built, and from designs back to elements."""
