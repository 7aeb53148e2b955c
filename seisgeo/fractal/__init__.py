"""Fractal geometry of epicentres and faults."""
