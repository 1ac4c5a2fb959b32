"""A first project file, from what the exports themselves say."""
