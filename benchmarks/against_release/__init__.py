"""Every tool on real data, at a named commit and in the working tree. See docs/releases.md."""
