"""The error that a slope's input raises."""


class GeometryError(ValueError):
    """A section, load or slip surface that cannot be. The caller adds the file and the slope's name."""
