"""Commands, project file, pipeline and tables."""
