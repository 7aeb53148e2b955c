"""Pictures, drawn by matplotlib. Each function returns a figure, and none knows a file."""
