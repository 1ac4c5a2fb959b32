"""The text of a first project file. What the exports do not say is left blank, and every guess is marked."""

import json
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.errors import listing
from fepost.project.blanks import BLANK
from fepost.project.model import FORMAT
from fepost.starter.survey import Part, Survey

_WIDTH = 116
_NUMBER = r"0|[1-9][0-9]{0,17}"

_OPENING = (
    f"Fill in each {BLANK}, look over each CHECK, and then give this file to `fepost run`. Paths are relative to it. "
    "Section sizes are in mm, strengths in MPa and accelerations in g."
)
_ASSESSMENT = f"""\
[assessment]
pga = {BLANK}  # the acceleration at which the seismic forces were computed, such as 0.17
# required_pga = 0.17  # what an HCLPF must exceed; pga unless given"""
_CONCRETE = f"""\
[concrete.main]
class = {BLANK}  # such as "C25/30", "B25" or "M300"

[rebar.main]
class = {BLANK}  # such as "A400C", "A500C" or "A-III\""""
_STEEL = f"""\
[steel.main]
grade = {BLANK}  # such as "C245"; or give ry in its place"""
_REINFORCEMENT = {
    "bar": f"""\
bars = {BLANK}  # {{ cover = 40, diameter = 25, bottom = 3, top = 3, sides = 1 }}, or [[y, z, diameter], ...]
stirrups = {BLANK}  # {{ diameter = 10, spacing = 150, legs_y = 2, legs_z = 2 }}; delete the line if there are none""",
    "shell": f"""\
layers = {BLANK}  # [{{ direction = "x", z = -70, diameter = 12, spacing = 200 }}, ...], with z from the mid-plane
# links = {{ diameter = 8, spacing = 200 }}""",
}
_LENGTHS = """\
# CHECK: a compressed bar stays incomplete until it has its effective lengths, in m.
# length_y = 4.2
# length_z = 4.2"""


def draft(found: Survey, keys: Mapping[str, str], folder: Path) -> str:
    """The project file for `folder`. `keys` go into each `[[forces]]`."""
    parts = found.parts()
    areas = {kind: _path(path, folder) for kind, path in found.areas.items()}
    blocks = [
        _comment(_OPENING),
        _top(found, folder),
        *_forces(found, keys, folder),
        _loads(found),
        _ASSESSMENT,
        [_CONCRETE] * any(not part.stiffness.steel for part in parts),
        [_STEEL] * any(part.stiffness.steel for part in parts),
        *(_section(part, areas.get(part.kind)) for part in parts),
        *map(_group, parts),
    ]
    texts = (block if isinstance(block, str) else "\n".join(block) for block in blocks)
    return "\n\n".join(filter(None, texts)) + "\n"


def _top(found: Survey, folder: Path) -> Iterator[str]:
    yield f"format = {FORMAT}"
    yield f"title = {_quoted(found.model.title or folder.resolve().name)}"
    if files := [_path(path, folder) for path in found.mesh_files()]:
        yield f"mesh = {files[0] if len(files) == 1 else _list(files)}"


def _forces(found: Survey, keys: Mapping[str, str], folder: Path) -> Iterator[list[str]]:
    given = [f"{key} = {_quoted(value)}" for key, value in keys.items()]
    for file in [_path(path, folder) for path in found.forces] or [f"{BLANK}  # the table of forces by load case"]:
        yield ["[[forces]]", f"file = {file}", *given]
    assumptions = dict.fromkeys(text for table in found.tables for text in table.assumptions)
    yield [_comment(f"CHECK: {text}") for text in assumptions]


def _loads(found: Survey) -> Iterator[str]:
    names, cases, guess = found.titles(), found.cases(), found.guess()
    described = (_quoted(case) + (f" ({names[case]})" if names.get(case) else "") for case in cases)
    yield "[loads]"
    yield _comment(f"The cases found: {', '.join(described) or 'none'}.")
    combinations = found.combinations()
    if cases and combinations.issuperset(cases):
        yield _comment("All are combinations, not single loads.")
        yield f"non_seismic = {BLANK}  # the one without the earthquake, such as {{ {_quoted(cases[0])} = 1.0 }}"
        yield f"total = {BLANK}  # those that add the earthquake to it, such as {_list(map(_quoted, cases[-2:]))}"
        if found.spectra():
            yield 'signs = "independent"  # the forces in a row of an envelope or a spectrum do not act together'
        else:
            yield '# signs = "as-given"  # or "independent", unless they cover the earthquake in both senses'
        return
    if combinations:
        marked = listing(_quoted(case) for case in cases if case in combinations)
        yield _comment(f"Combinations, not single loads: {marked}. Those with the earthquake belong in total.")
    if guess.seismic:
        yield _comment("CHECK: both lines are guessed from the cases' names or marks, and no export gives the factors.")
        yield f"non_seismic = {{ {', '.join(f'{_quoted(case)} = 1.0' for case in guess.static)} }}"
        yield f"seismic = {_list(map(_quoted, guess.seismic))}"
        if unused := [case for case in cases if case not in (*guess.static, *guess.seismic)]:
            yield _comment(f"CHECK: left out are {listing(map(_quoted, unused))}.")
    else:
        yield f'non_seismic = {BLANK}  # each static case with its factor, such as {{ "1" = 1.0, "2" = 0.5 }}'
        yield f'seismic = {BLANK}  # one case for each direction, such as ["3", "4", "5"]'
        yield '# total = ["3", "4"]  # in place of seismic, for combinations that hold the static loads too'
    yield '# combination = "100-40-40"  # or "srss"'
    yield '# signs = "independent"  # or, to trust the printed signs, "together" or "as-given"'


def _section(part: Part, areas: str | None) -> Iterator[str]:
    stiffness = part.stiffness
    yield f"[sections.{part.name}]"
    if stiffness.description:
        yield _comment(f"In the model: {stiffness.description[:200]}")
    if stiffness.caution:
        yield _comment(f"CHECK: {stiffness.caution}.")
    for key, value in stiffness.section.items():
        yield f"{key} = {_quoted(value) if isinstance(value, str) else format(value, '.6g')}"
    if not stiffness.section:
        yield _blank_shape(part)
    if stiffness.steel:
        yield 'steel = "main"'
        return
    yield 'concrete = "main"\nrebar = "main"'
    if areas:
        yield f"reinforcement = {{ file = {areas}, axis_distance = {BLANK} }}  # from a face to the axis of its bars"
    else:
        yield _REINFORCEMENT[part.kind]


def _blank_shape(part: Part) -> str:
    if part.kind == "shell":
        return f'shape = "shell"\nt = {BLANK}'
    if part.stiffness.steel:
        return f'profile = {BLANK}  # such as "I30" or "30K2"; or give a shape and its sizes'
    others = "tee, i, cross, box, circle, ring, polygon; a steel section takes steel, not concrete"
    return f'shape = "rectangle"  # CHECK: or {others}\nb = {BLANK}  # along y\nh = {BLANK}  # along z'


def _group(part: Part) -> Iterator[str]:
    yield f'[[groups]]\nname = "{part.name}"'
    yield f"elements = {_selection(part.elements)}"
    yield f'section = "{part.name}"'
    yield "# f_mu = 1.0"
    if part.kind == "bar":
        yield _LENGTHS


def _selection(labels: pd.Index) -> str:
    """Numbers as ranges, and any other labels as a list."""
    if not labels.str.fullmatch(_NUMBER).all():
        return _list(map(_quoted, labels))
    numbers = np.sort(labels.astype(np.int64))
    breaks = np.diff(numbers) != 1
    runs = zip(numbers[np.r_[True, breaks]].tolist(), numbers[np.r_[breaks, True]].tolist(), strict=True)
    lines = _rows(str(first) if first == last else f"{first}-{last}" for first, last in runs)
    return f'"{lines[0]}"' if len(lines) == 1 else '"""\n' + ",\n".join(lines) + '"""'


def _list(items: Iterable[str]) -> str:
    lines = _rows(items)
    return f"[{lines[0]}]" if len(lines) == 1 else "[\n" + "".join(f"  {line},\n" for line in lines) + "]"


def _rows(items: Iterable[str]) -> list[str]:
    """`items` joined by commas into lines that fit a screen."""
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < _WIDTH - len("elements = "):
            lines[-1] += f", {item}"
        else:
            lines.append(item)
    return lines


def _path(path: Path, folder: Path) -> str:
    try:
        return _quoted(Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix())
    except ValueError:  # It is on another drive.
        return _quoted(path.resolve().as_posix())


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")


def _comment(text: str) -> str:
    printable = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return textwrap.fill(printable, _WIDTH, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False)
