"""The colours that plots and styles share."""

INK = "#27476e"
ACCENT = "#c8451d"
SECOND = "#e3a008"
MUTED = "#9aa3ad"
