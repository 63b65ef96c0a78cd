"""Forces in; bars and the checks of those bars out."""
