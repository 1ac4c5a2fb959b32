"""The project file: its tables, validated."""
