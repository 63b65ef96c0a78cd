"""Steel demand in; bent bars out."""
