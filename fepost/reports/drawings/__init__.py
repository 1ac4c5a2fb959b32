"""Pictures: the house style for every `Drawing`, and the drawings of a calculation sheet."""
