"""Structural engineering in N, mm and MPa. Knows no file format."""
