"""From what an FE program wrote to force tables in our units and signs."""

from fepost.readers.registry import read_forces

__all__ = ["read_forces"]
