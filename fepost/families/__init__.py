"""The families of finite elements: how each gets its sections from the project."""
