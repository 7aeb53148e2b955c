"""The conventions of the law lg N(M, L) = A + B·(5 − M) + C·lg L."""

REFERENCE_MAGNITUDE = 5
BIN_WIDTH = 0.5  # N counts the events of an interval of magnitude this wide, centred on M.
PLANE_DIMENSION = 2  # The C of epicentres that are spread evenly.
