"""The building that the benchmark and its peer share, in millimetres: five floors of 30 by 20 m."""

BAYS = (5, 4)
SPANS = (6000, 5000)
STOREYS, HEIGHT = 5, 3200
COLUMN, BEAM, SLAB = 500, (300, 600), 180
PADS = (3600, 900)
