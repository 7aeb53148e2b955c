"""Loading a tool's inputs, from files or from memory, with an account of what was read."""
