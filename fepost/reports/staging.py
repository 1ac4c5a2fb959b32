"""Putting result files in place: all of them or none, and never over an input."""

import hashlib
import json
import os
import shutil
import stat
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from fepost.errors import InputError

# The SHA-256 of each file that the last run wrote, so that the next can tell its own leftovers from the user's files.
_LEDGER = ".fepost-files.json"


def check_replaceable(folder: Path, names: Iterable[str]) -> None:
    """Raises InputError unless `folder` can be written and each of `names` in it replaced. Changes nothing."""
    with _naming_the_file(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(nearest, "", "this is a file, but the results need a folder")
        if not os.access(nearest, os.W_OK):
            raise InputError(nearest, "", "the folder is read-only; choose another with --out")
        for name in names:
            _check_free(folder / name)


def earlier_results(folder: Path) -> dict[str, str]:
    """The SHA-256, as written, of each file that the last run left in `folder`."""
    try:
        ledger = json.loads((folder / _LEDGER).read_bytes())
        return {path.name: ledger[path.name] for path in folder.iterdir() if path.name in ledger and path.is_file()}
    except (OSError, ValueError, TypeError):
        return {}


@contextmanager
def staged_file(path: Path, is_result: bool = False) -> Iterator[Path]:
    """Yields a draft to write, which replaces `path` only if the block succeeds.

    With `is_result` it joins the results in its folder, so that the next run clears it away with them.
    """
    check_replaceable(path.parent, [path.name])
    with _workshop(path.parent) as (drafts, _):
        yield drafts / path.name
        (drafts / path.name).replace(path)
        if is_result:
            _write_ledger(path.parent, earlier_results(path.parent) | {path.name: _sha256(path)})


@contextmanager
def staged_results(folder: Path, inputs: Collection[Path]) -> Iterator[Path]:
    """Yields an empty folder to fill, whose files replace the results in `folder` only if the block succeeds.

    An earlier result that is not written again is removed or, if the user has changed it since, renamed as outdated.

    Args:
        folder: Where the results belong.
        inputs: The files that the run read.
    """
    check_replaceable(folder, ())
    with _workshop(folder) as (drafts, discarded):
        yield drafts
        fresh = {path.name: _sha256(path) for path in sorted(drafts.iterdir())}
        earlier = earlier_results(folder)
        check_replaceable(folder, fresh | earlier)
        _write_ledger(drafts, fresh)

        moves = []
        for name in (*(earlier | fresh), _LEDGER):
            if (path := folder / name).exists():
                if any(source.exists() and path.samefile(source) for source in inputs):
                    cause = (
                        "this run reads the file, and its results would replace it; choose another folder with --out"
                    )
                    raise InputError(path, "", cause)
                changed_by_user = name in earlier and name not in fresh and _sha256(path) != earlier[name]
                moves.append((path, _outdated(path) if changed_by_user else discarded / name))
        _move_all([*moves, *((drafts / name, folder / name) for name in (*fresh, _LEDGER))])


def _check_free(path: Path) -> None:
    # Excel and LibreOffice leave an owner file beside an open document. On a network share it may be the only sign.
    for owner in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(owner).exists():
            cause = f'the file is open in Excel or another program; close it or, if it is not open, delete "{owner}"'
            raise InputError(path, "", cause)
    if path.is_dir():
        raise InputError(path, "", "a folder stands where this file is to be written")
    if path.exists():
        if not path.stat().st_mode & stat.S_IWUSR:
            raise InputError(path, "", "the file is read-only or locked; allow writing, or choose another with --out")
        path.open("r+b").close()


@contextmanager
def _workshop(folder: Path) -> Iterator[tuple[Path, Path]]:
    """Two scratch folders inside `folder`, for drafts and for discarded files, from which a move is a rename."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    with _naming_the_file(folder):
        folder.mkdir(parents=True, exist_ok=True)
        # Not mkdtemp: on Windows its private permissions would follow the results out of it.
        workshop = folder / f".fepost-{os.urandom(6).hex()}"
        try:
            for part in ("drafts", "discarded"):
                (workshop / part).mkdir(parents=True)
            yield workshop / "drafts", workshop / "discarded"
        finally:
            shutil.rmtree(workshop, ignore_errors=True)
            for path in made:
                with suppress(OSError):
                    path.rmdir()  # succeeds only if nothing was delivered


@contextmanager
def _naming_the_file(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = "; if it is open in Excel, close it" if isinstance(error, PermissionError) else ""
        raise InputError(error.filename or folder, "", f"cannot write: {error.strerror or error}{hint}") from error


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Makes every move or, on an error or Ctrl-C, takes them all back."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise


def _write_ledger(folder: Path, digests: dict[str, str]) -> None:
    (folder / _LEDGER).write_text(json.dumps(digests, indent=1), encoding="ascii")


def _outdated(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.outdated-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
