"""Results as files: rasters, styles, pictures and tables, and the folder that takes them all at once."""
