"""OpenSees element recorders: `localForce` of beams and `stresses` of shells, as XML or as plain numbers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd

from fepost.errors import InputError, listing
from fepost.forces import FORCES, ForceTable, Kind
from fepost.readers.base import Export, Reader
from fepost.readers.columns import Layout, force_table
from fepost.readers.ends import FAR, START, internal_forces
from fepost.tables import Table, read_text, read_xml
from fepost.tables.grid import FrameGrid, cell_text
from fepost.tables.labels import categorical
from fepost.tables.text import opening
from sections.arrays import Floats

_PLANE, _SPACE = ("N", "V", "M"), ("N", "Vy", "Vz", "T", "My", "Mz")
_SHELL = ("p11", "p22", "p12", "m11", "m22", "m12", "q1", "q2")
_OURS = {
    _PLANE: ("N", "Qy", "Mz"),
    _SPACE: ("N", "Qy", "Qz", "Mx", "My", "Mz"),
    _SHELL: FORCES["shell"],
}
_REVERSED = {"bar": (), "shell": ("Mx", "My", "Mxy", "Qx", "Qy")}  # a positive m11 stretches the top
_PLAIN = {6: (_PLANE, 2), 12: (_SPACE, 2), 24: (_SHELL, 3), 32: (_SHELL, 4)}
_NO_SHEAR = "{} holds no transverse shear for the shells {}, as with ShellDKGQ: checks that need it are incomplete."
_NOTE = "An OpenSees recorder's plain output is taken to hold localForce of beams or stresses of shells."


@dataclass(frozen=True)
class _Point:
    """A beam's end or a shell's Gauss point, whose values stand in each step's row from `column` on."""

    element: str
    station: str
    responses: tuple[str, ...]
    column: int


def _is_xml(export: Export) -> bool:
    return b"<OpenSees" in opening(export.path)


def _read(export: Export) -> Iterator[ForceTable]:
    xml = _is_xml(export)
    points, steps, timed = _described(export) if xml else _plain(export)
    cases = [cell_text(time) for time in steps[:, 0]]
    if not timed or len(set(cases)) < len(cases):
        cases = [str(step + 1) for step in range(len(steps))]
    if export.keys.case is not None:
        steps, cases = steps[-1:], [export.keys.case]
    for kind in FORCES:
        chosen = [point for point in points if (point.responses == _SHELL) == (kind == "shell")]
        if chosen and export.wants(kind):
            yield replace(_table(export, kind, chosen, steps, cases), assumptions=() if xml else (_NOTE,))


def _table(export: Export, kind: Kind, points: list[_Point], steps: Floats, cases: list[str]) -> ForceTable:
    padded = np.column_stack([steps, np.zeros(len(steps))])  # a plane frame's other forces are zero
    values = {}
    for force in FORCES[kind]:
        ours = [(point.column, _OURS[point.responses]) for point in points]
        values[force] = padded[
            :, [first + names.index(force) if force in names else -1 for first, names in ours]
        ].ravel()
    table = Table(FrameGrid(str(export.path), pd.DataFrame(values)), list(values), 1)
    each = np.tile(np.arange(len(points)), len(steps))
    forces = force_table(
        export,
        table,
        Layout(kind, {force: force for force in values}, _REVERSED[kind]),
        element=categorical(each, [point.element for point in points]),
        station=categorical(each, [point.station for point in points]),
        case=categorical(np.repeat(np.arange(len(steps)), len(points)), cases),
    )
    if not any(column.any() for column in values.values()):
        cause = f"every force of its {kind}s is zero; shells record zeros under algorithm Linear, so use Newton"
        raise InputError(export.path, "", cause)
    if kind == "bar":
        return internal_forces(forces)
    if thin := _without_shear(forces.rows):
        export.record.warn(_NO_SHEAR.format(export.path.name, listing(thin)))
    return replace(forces, without_shear=frozenset(thin))


def _without_shear(rows: pd.DataFrame) -> list[str]:
    """The shells that record zero shear although their moments vary, which statics does not allow."""
    moments = rows.groupby(["element", "case"])[["Mx", "My", "Mxy"]]
    varies = (moments.max() - moments.min()).any(axis=1).groupby("element").any()
    sheared = rows[["Qx", "Qy"]].any(axis=1).groupby(rows["element"]).any()
    return list(varies.index[varies & ~sheared])


def _described(export: Export) -> tuple[list[_Point], Floats, bool]:
    root = read_xml(export.path)
    timed = root.find("TimeOutput") is not None
    points, column = [], int(timed)
    for output in root.iterfind("ElementOutput"):
        for station, responses in _stations(export, output):
            points.append(_Point(output.get("eleTag", ""), station, responses, column))
            column += len(responses)
    if not points:
        raise InputError(export.path, "", "the recorder holds no element's forces; record localForce or stresses")
    steps = _steps(export, root.findtext("Data") or "", "Data, row")
    if steps.shape[1] != column:
        raise InputError(export.path, "Data", f"a row has {steps.shape[1]} numbers where {column} are described")
    return points, steps, timed


def _stations(export: Export, output: Element) -> list[tuple[str, tuple[str, ...]]]:
    names = tuple((response.text or "").strip().replace("p1212", "p12") for response in output.iter("ResponseType"))
    if output.get("eleTag"):
        for responses in (_PLANE, _SPACE):
            if names == tuple(f"{name}_{end}" for end in (START, FAR) for name in responses):
                return [(START, responses), (FAR, responses)]
        if names and names == _SHELL * (len(names) // len(_SHELL)):
            return [(str(point + 1), _SHELL) for point in range(len(names) // len(_SHELL))]
    cause = f"the responses {listing(names) or '(none)'} are not a beam's localForce or a shell's stresses"
    raise InputError(
        export.path, f"element {output.get('eleTag')}", f'{cause}; "force" is in global axes and will not do'
    )


def _plain(export: Export) -> tuple[list[_Point], Floats, bool]:
    steps, selection = _steps(export, read_text(export.path), "line"), export.keys.elements
    if selection is None or selection.everything or (selection.ranges and selection.labels):
        cause = 'a recorder\'s plain output does not name its elements: list them in its order, as elements = "1-390"'
        raise InputError(export.path, "", cause)
    count = len(selection.labels) + sum(last - first + 1 for first, last in selection.ranges)
    timed = bool(steps.shape[1] % 2)  # every element has an even number of values
    each, rest = divmod(steps.shape[1] - timed, count)
    if rest or each not in _PLAIN:
        cause = f"{steps.shape[1]} numbers in a line do not fit {count} elements, at 6 for a plane beam, 12 for a space"
        raise InputError(export.path, "", f"{cause} beam, and 24 or 32 for a shell")
    elements = [*selection.labels, *(str(tag) for first, last in selection.ranges for tag in range(first, last + 1))]
    if (twice := Counter(elements).most_common(1)[0])[1] > 1:
        raise InputError(export.path, "", f"elements lists {twice[0]} twice")
    responses, stations = _PLAIN[each]
    places = [(element, str(station + 1)) for element in elements for station in range(stations)]
    return [_Point(*place, responses, timed + at * len(responses)) for at, place in enumerate(places)], steps, timed


def _steps(export: Export, text: str, counted: str) -> Floats:
    steps: list[Floats] = []
    for number, line in enumerate(text.splitlines() if counted == "line" else text.strip().splitlines(), 1):
        if not (words := line.split() if " " in line.strip() else line.replace(",", " ").split()):
            continue
        try:
            steps.append(np.array(words, dtype=float))
        except ValueError as error:
            raise InputError(export.path, f"{counted} {number}", str(error)[:120]) from None
        if not np.isfinite(steps[-1]).all():
            raise InputError(export.path, f"{counted} {number}", "a value is nan or inf: the analysis failed")
        if len(words) != len(steps[0]):
            cause = f"{len(words)} numbers stand here and {len(steps[0])} in the first row; was the recorder closed?"
            raise InputError(export.path, f"{counted} {number}", cause)
    if not steps:
        raise InputError(export.path, "", "the recorder holds no step")
    return np.array(steps)


READER = Reader(("opensees", "openseespy"), lambda export: export.keys.elements is not None or _is_xml(export), _read)
