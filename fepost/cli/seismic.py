"""`fepost spectrum`, `fepost inertia` and `fepost springs`: what goes into the FE model before a run."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fepost.cli import terminal
from fepost.errors import InputError, unknown

if TYPE_CHECKING:
    import pandas as pd

    from fepost.seismic.spectra import Spectrum
    from fepost.seismic.springs import Base

Category = Annotated[str | None, typer.Option(metavar="I|II|III", help="Soil category of the DBN spectrum.")]
A0 = Annotated[float | None, typer.Option(help="Ground acceleration, g.")]
Factor = Annotated[float | None, typer.Option(help="Factor of the DBN spectrum; 1 unless given.")]
Vertical = Annotated[float | None, typer.Option(help="Vertical over horizontal action; 0.7 unless given.")]
SpectrumFile = Annotated[Path | None, typer.Option("--spectrum", help="A tabulated spectrum, in place of the DBN one.")]
Interpolation = Annotated[str | None, typer.Option(metavar="linear|log-log", help="Between the table's points.")]
ForceUnit = Annotated[str, typer.Option(metavar="kN|tf", help="Unit of forces in the tables.")]
OutFile = Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Where to write the table.")]

_MOST_PRINTED = 40
_LONGEST_BASE = 1000.0  # m
_STIFFEST_SOIL = 100_000.0  # MPa


def spectrum(
    soil: Category = None,
    a0: A0 = None,
    k1: Factor = None,
    k2: Factor = None,
    k3: Factor = None,
    k_gr: Factor = None,
    vertical: Vertical = None,
    file: SpectrumFile = None,
    interpolation: Interpolation = None,
    modes: Annotated[Path | None, typer.Option(help="A table of modes, to give Sa at their periods.")] = None,
    out: OutFile = None,
) -> None:
    """Tabulate the DBN V.1.1-12 spectrum, or read any spectrum at the periods of your modes."""
    with terminal.exit_on_bad_input():
        from fepost.seismic.modes import read_modes
        from fepost.seismic.spectra import ordinates

        chosen = _spectrum(file, interpolation, soil=soil, a0=a0, k1=k1, k2=k2, k3=k3, k_gr=k_gr, vertical=vertical)
        if modes is None and file is not None:
            raise InputError("--spectrum", "", "a table is read at the periods of --modes, which is missing")
        table = ordinates(chosen, None if modes is None else read_modes(modes))
        terminal.print_table("Spectral accelerations", table.iloc[:: 10 if modes is None else 1])
        _write({} if out is None else {out: table}, file, modes)


def inertia(
    shapes: Annotated[Path, typer.Argument(help="Mode shapes: node, mode, ux, uy, uz.")],
    modes: Annotated[Path, typer.Option(help="The table of modes: mode, period, damping.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Folder for the tables.")],
    weights: Annotated[Path | None, typer.Option(help="node, weight [kN]; else they stand in SHAPES.")] = None,
    direction: Annotated[str, typer.Option(metavar="x|y|z", help="Direction of the shaking.")] = "x",
    soil: Category = None,
    a0: A0 = None,
    k1: Factor = None,
    k2: Factor = None,
    k3: Factor = None,
    k_gr: Factor = None,
    vertical: Vertical = None,
    file: SpectrumFile = None,
    interpolation: Interpolation = None,
    force_unit: ForceUnit = "kN",
) -> None:
    """Inertial loads of each mode from weights and mode shapes, and the share of the mass that the modes carry."""
    with terminal.exit_on_bad_input():
        from fepost.project.seismic import AXES
        from fepost.record import Record
        from fepost.seismic.inertia import inertia_tables, read_masses
        from fepost.seismic.modes import read_modes

        axis = next((axis for axis in AXES if axis == direction.casefold()), None)
        if axis is None:
            raise InputError("--direction", "", unknown("direction", direction, AXES))
        chosen = _spectrum(file, interpolation, soil=soil, a0=a0, k1=k1, k2=k2, k3=k3, k_gr=k_gr, vertical=vertical)
        record = Record(str(shapes))
        found = inertia_tables(read_masses(shapes, weights or shapes, record), read_modes(modes), chosen, axis, record)
        tables = {out / f"{name}_{axis}.csv": _in_unit(table, force_unit) for name, table in found.items()}
        terminal.print_table("Modes", next(iter(tables.values())).head(_MOST_PRINTED))
        for text in record.assumptions:
            terminal.say(text)
        for text in record.warnings:
            terminal.say(f"Warning: {text}", "yellow")
        _write(tables, shapes, modes, weights, file)


def springs(
    modulus: Annotated[float, typer.Option(help="The soil's modulus of deformation E, MPa.")],
    mesh: Annotated[list[Path] | None, typer.Argument(help="A mesh or LIRA model in m, for springs by node.")] = None,
    soil: Annotated[str | None, typer.Option(help="sand, sandy-loam, loam, clay or coarse.")] = None,
    b0: Annotated[float | None, typer.Option(help="b0 in 1/m, in place of --soil.")] = None,
    rectangle: Annotated[tuple[float, float] | None, typer.Option(help="Sides along x and y, m.")] = None,
    circle: Annotated[float | None, typer.Option(help="Diameter, m.")] = None,
    outline: Annotated[Path | None, typer.Option(help="A table of corners in order: x [m], y [m].")] = None,
    level: Annotated[float | None, typer.Option(help="z of the mesh's base; its lowest unless given.")] = None,
    force_unit: ForceUnit = "kN",
    out: OutFile = None,
) -> None:
    """Soil springs under a foundation, in total or node by node."""
    with terminal.exit_on_bad_input():
        from fepost.seismic.foundation import mesh_springs, totals_table
        from fepost.seismic.springs import Springs

        if sum(given is not None for given in (mesh or None, rectangle, circle, outline)) != 1:
            raise InputError("", "", "give one base: a mesh, --rectangle, --circle or --outline")
        soil_keys = _positive("--modulus", modulus, _STIFFEST_SOIL, "MPa"), _b0(soil, b0)
        if mesh:
            from fepost.models.files import mesh_in

            bases, table = mesh_springs(mesh_in(mesh), str(mesh[0]), level, *soil_keys)
            out = out or Path("springs.csv")
        else:
            bases = [Springs.on_soil(_base(rectangle, circle, outline), *soil_keys)]
            table = totals_table(bases)
        totals = _in_unit(totals_table(bases[:5]), force_unit)
        terminal.print_table(
            "The whole base", totals.set_index("base").T.add_prefix("Base ").reset_index(names="quantity")
        )
        if any(each.base.skew for each in bases):
            terminal.say(
                "Warning: x and y are not the base's principal axes, so Krxy couples the two rockings.", "yellow"
            )
        _write({} if out is None else {out: _in_unit(table, force_unit)}, outline, *(mesh or ()))


def _spectrum(file: Path | None, interpolation: str | None, **dbn: Any) -> "Spectrum":
    from pydantic import ValidationError

    from fepost.project.faults import input_error
    from fepost.project.seismic import SpectrumKeys
    from fepost.record import Record
    from fepost.seismic.spectra import make_spectrum

    if file is None and (dbn["soil"] is None or dbn["a0"] is None):
        raise InputError("", "", "give --soil and --a0 for the DBN spectrum, or --spectrum for a table")
    options = dbn | {"file": file and str(file), "interpolation": interpolation}
    given = {key: value for key, value in options.items() if value is not None}
    try:
        return make_spectrum(SpectrumKeys.model_validate(given), Record("--spectrum"), "")
    except ValidationError as error:
        fault = input_error("", error, given)
        raise InputError(fault.place and f"--{fault.place.strip('[]').replace('_', '-')}", "", fault.cause) from None


def _b0(soil: str | None, b0: float | None) -> float:
    from fepost.seismic.springs import B0

    if (soil is None) == (b0 is None):
        raise InputError("", "", f"give either --soil ({', '.join(B0)}) or --b0")
    if b0 is not None:
        return _positive("--b0", b0, 10.0, "1/m")
    if (name := str(soil).casefold().replace(" ", "-")) not in B0:
        raise InputError("--soil", "", unknown("soil", str(soil), B0))
    return B0[name]


def _base(rectangle: tuple[float, float] | None, circle: float | None, outline: Path | None) -> "Base":
    from fepost.seismic.foundation import read_outline
    from fepost.seismic.springs import Base

    if outline is not None:
        return read_outline(outline)
    if rectangle is not None:
        return Base.rectangle(*(_positive("--rectangle", side, _LONGEST_BASE, "m") for side in rectangle))
    return Base.circle(_positive("--circle", circle or 0.0, _LONGEST_BASE, "m"))


def _positive(option: str, value: float, most: float, unit: str) -> float:
    if math.isnan(value) or not 1e-3 <= value <= most:
        raise InputError(option, "", f'"{value:g}" must lie between 0.001 and {most:g} {unit}')
    return value


def _in_unit(table: "pd.DataFrame", force_unit: str) -> "pd.DataFrame":
    from fepost.reports.wording import Wording

    factor = Wording("en", force_unit).force(1.0, "kN")[0]
    forces = {name: name.replace("[kN", f"[{force_unit}") for name in table if "[kN" in name}
    return table.assign(**{name: factor * table[name] for name in forces}).rename(columns=forces)


def _write(tables: Mapping[Path, "pd.DataFrame"], *inputs: Path | None) -> None:
    from fepost.reports.csv_file import write_csv
    from fepost.reports.staging import check_replaceable, staged_file

    for path in tables:
        check_replaceable(path.parent, [path.name])
        if path.suffix.casefold() != ".csv":
            raise InputError(path, "", "the table is written as CSV: name a .csv file")
        if path.exists() and any(source and path.samefile(source) for source in inputs):
            raise InputError(path, "", "this command reads the file, and would replace it; choose another --out")
    for path, table in tables.items():
        with staged_file(path) as draft:
            write_csv(table, draft)
        terminal.say(f"Written to {path}")
