"""What a cross-section can carry."""
