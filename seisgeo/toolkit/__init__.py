"""What several tools do alike while they compute: selecting events, filling in options, working zone by zone."""
