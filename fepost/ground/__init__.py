"""The ground under and beside the building: gravity blocks that may slide, and slopes."""
