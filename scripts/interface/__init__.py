"""What programs may rely on, as lists that a later source tree is held to. See docs/releases.md."""
