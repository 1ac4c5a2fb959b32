"""Readers that other packages add through the entry-point group `fepost.readers`.

The entry's name is its `program`. It points at a module or object with two functions: `recognises(path) -> bool`, and
`read(path)`, which returns a DataFrame laid out as our own table, or several.
"""

from collections.abc import Iterator
from importlib.metadata import EntryPoint, entry_points

import pandas as pd

from fepost.errors import InputError
from fepost.forces import ForceTable
from fepost.readers import own
from fepost.readers.base import Export, Reader

GROUP = "fepost.readers"


def plugin_readers() -> list[Reader]:
    """None of them is imported until it is asked something."""
    return [_reader(entry) for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name)]


def _reader(entry: EntryPoint) -> Reader:
    def recognises(export: Export) -> bool:
        try:
            return bool(entry.load().recognises(export.path))
        except Exception as error:  # another package's fault must not stop files that are not its own
            export.record.warn(f'The installed reader "{entry.name}" failed and was skipped: {error!r}.')
            return False

    def read(export: Export) -> Iterator[ForceTable]:
        try:
            returned = entry.load().read(export.path)
            frames = [returned] if isinstance(returned, pd.DataFrame) else list(returned)
            if not all(isinstance(frame, pd.DataFrame) for frame in frames):
                raise TypeError("read must return DataFrames")
        except InputError:
            raise
        except Exception as error:
            raise InputError(export.path, "", f'the installed reader "{entry.name}" failed: {error!r}') from error
        for frame in frames:
            keys = export.keys.model_copy(update={"table": frame})
            yield from own.READER.read(Export(export.path, keys, export.record))

    return Reader((entry.name,), recognises, read)
