"""ACI 318M, for normal-weight concrete and uncoated deformed bars."""
