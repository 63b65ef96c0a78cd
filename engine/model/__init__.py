"""Materials, solids, members, loads, checks and bars."""
