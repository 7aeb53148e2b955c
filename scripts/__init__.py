"""Scripts that build, document and check the project."""
