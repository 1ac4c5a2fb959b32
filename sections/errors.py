"""The error that an impossible section or material raises."""


class SectionError(ValueError):
    """A section or material that cannot exist. The message quotes the offending value."""
