"""Design standards, a folder each."""
