"""Read IFC into elements; write bars and property sets back."""
