"""Scripts that generate the sample models."""
