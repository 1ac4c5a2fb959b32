"""`fepost reliability`: indices, partial factors, and members under snow or wind."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from fepost.cli import terminal
from fepost.cli.options import AnnualProbability, ConsequenceClass, TargetTable, number_list
from fepost.errors import InputError

if TYPE_CHECKING:
    from fepost.psa.worksheets import Aims, Caution, Line
    from fragility.reliability import Target

reliability = typer.Typer(
    name="reliability",
    help="Reliability indices and verdicts, partial factors, and members under snow or wind.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


def _number(text: str, low: float = 1e-6, high: float = 1e9) -> Any:
    """An option whose number must lie from `low` to `high`. A plain range would let NaN through."""

    def check(value: float | None) -> float | None:
        if value is not None and not low <= value <= high:
            raise typer.BadParameter(f"{value:g} is not from {low:g} to {high:g}")
        return value

    return Option(help=text, callback=check, metavar="X")


Out = Annotated[Path | None, Option(metavar="DIR", help="Also write the table there, as reliability.csv.")]
Years = Annotated[float | None, _number("The period of the load maximum; a verdict needs it.", 1e-3, 1e5)]
Reliability = Annotated[
    float | None, _number("Size for this probability of no failure in that period.", 0.5, 1 - 1e-14)
]
LoadCov = Annotated[float, _number("Coefficient of variation of the Gumbel load maximum.", 1e-3, 1)]
ResistanceCov = Annotated[float, _number("Coefficient of variation of the normal resistance.", 0, 0.5)]
YieldStress = Annotated[float, _number("The mean yield stress, MPa.", 10, 3000)]
Thickness = Annotated[float, _number("Of the wall, mm.", 0.1, 100)]
Covs = Annotated[list[str] | None, Option(metavar="V+V...", help="One load's coefficients of variation; repeat it.")]


@reliability.command()
def index(
    frequency: Annotated[float | None, _number("An annual frequency of failure.", 0)] = None,
    probability: Annotated[float | None, _number("Or a probability of failure.", 0, 1)] = None,
    index: Annotated[float | None, _number("Or a reliability index.", -10, 37)] = None,
    years: Annotated[float, _number("The period of that probability or index.", 1e-3, 1e5)] = 1.0,
    to_years: Annotated[float, _number("A period to convert to, beside 1 and 50 years.", 1e-3, 1e5)] = 50.0,
    table: TargetTable = None,
    consequence_class: ConsequenceClass = None,
    annual_probability: AnnualProbability = None,
    out: Out = None,
) -> None:
    """The reliability index over any period, and the verdict for a consequence class."""
    from fepost.psa.worksheets import index_lines
    from fragility.reliability import index_of_frequency, index_of_probability

    with terminal.exit_on_bad_input():
        _require([frequency, probability, index].count(None) == 2, "give one of --frequency, --probability and --index")
        if index is None:
            index = float(
                index_of_probability(probability or 0) if frequency is None else index_of_frequency(frequency, years)
            )
        target = _target(table, consequence_class, annual_probability)
        _show("Reliability index", index_lines(index, years, [to_years], target), out)


@reliability.command()
def factors(
    index: Annotated[float, _number("The target reliability index, for the period of the load maxima.", 0, 10)],
    resistance: Annotated[str | None, Option(metavar="V+V...", help="Its coefficients of variation.")] = None,
    permanent: Covs = None,
    variable: Covs = None,
    alpha_r: Annotated[float, _number("Sensitivity factor of the resistance.", 0, 1)] = 0.8,
    alpha_e: Annotated[float, _number("Sensitivity factor of the loads.", -1, 0)] = -0.7,
    fractile: Annotated[float, _number("That of a variable load's characteristic value.", 0.5, 0.99999)] = 0.98,
    compare_index: Annotated[float | None, _number("Another target, for the ratio of costs.", 0, 10)] = None,
    out: Out = None,
) -> None:
    """Partial factors for a target index: lognormal resistance, normal permanent and Gumbel variable loads."""
    from fepost.psa.worksheets import Variables, factor_lines

    with terminal.exit_on_bad_input():
        _require(bool(resistance or permanent or variable), "give --resistance, --permanent or --variable")
        variables = Variables(
            _cov("--resistance", resistance) if resistance else None,
            [_cov("--permanent", text) for text in permanent or ()],
            [_cov("--variable", text) for text in variable or ()],
            alpha_r,
            alpha_e,
            fractile,
        )
        _show("Partial factors", factor_lines(variables, index, compare_index), out)


@reliability.command()
def member(
    load_cov: LoadCov,
    resistance_cov: ResistanceCov,
    critical_factor: Annotated[
        float | None, _number("Mean load effect over mean resistance; not the design utilisation.", 1e-4, 100)
    ] = None,
    permanent_share: Annotated[float, _number("The share of that load effect that is fixed.", 0, 0.99)] = 0.0,
    lognormal_cov: Annotated[float, _number("That of a further, lognormal factor of the resistance.", 0, 1)] = 0.0,
    years: Years = None,
    reliability: Reliability = None,
    table: TargetTable = None,
    consequence_class: ConsequenceClass = None,
    annual_probability: AnnualProbability = None,
    out: Out = None,
) -> None:
    """Any member under snow or wind: its probability of failure, or the critical factor for a target."""
    from fepost.psa.worksheets import member_lines
    from fragility.critical_factor import Scatter

    with terminal.exit_on_bad_input():
        aims = _aims(years, reliability, _target(table, consequence_class, annual_probability))
        _require(bool(critical_factor or aims.probability), "give --critical-factor, or --reliability to size for")
        scatter = Scatter(load_cov * (1 - permanent_share), resistance_cov, lognormal_cov)
        _show("Member under a Gumbel load", member_lines(critical_factor, scatter, aims), out)


@reliability.command()
def snow(
    years: Annotated[float, _number("The period of the maximum.", 1e-3, 1e5)],
    mean: Annotated[float | None, _number("The mean of the snow process, Pa.")] = None,
    cov: Annotated[float | None, _number("Its coefficient of variation.", high=100)] = None,
    coefficients: Annotated[str | None, Option(metavar="C0,C1,C2,C3", help="Of its normalised log density.")] = None,
    omega: Annotated[float | None, _number("Its effective frequency, per day.")] = None,
    k_s: Annotated[float | None, _number("Its seasonal factor.")] = None,
    out: Out = None,
) -> None:
    """The Gumbel snow maximum of a period. What is not given is that of Ukraine's snow region III."""
    from fepost.psa.worksheets import Caution, snow_lines
    from fragility.snow import UKRAINE_REGION_III

    with terminal.exit_on_bad_input():
        numbers = number_list("--coefficients", coefficients)
        is_cubic = numbers is None or (len(numbers) == 4 and all(map(math.isfinite, numbers)))
        _require(is_cubic, f'--coefficients takes four numbers, not "{coefficients}"')
        keys: dict[str, Any] = {"mean": mean, "cov": cov, "coefficients": numbers, "omega": omega, "k_s": k_s}
        process = replace(UKRAINE_REGION_III, **{key: value for key, value in keys.items() if value is not None})
        taken = ", ".join(f"{key} = {getattr(process, key)}" for key, value in keys.items() if value is None)
        cautions = [Caution(f"Taken for Ukraine's snow region III: {taken}.")] if taken else []
        _show("Snow maximum", chain(snow_lines(process, years), cautions), out)


@reliability.command()
def ring_rib(
    depth: Annotated[float, _number("Of the channel, mm.", 5, 1e4)],
    flange: Annotated[float, _number("Its flange width, mm.", 1, 1e4)],
    thickness: Thickness,
    length: Annotated[float, _number("The buckling length, mm.", 50, 1e5)],
    force: Annotated[float, _number("The mean of the greatest compression, kN.", 1e-3)],
    load_cov: LoadCov,
    yield_stress: YieldStress,
    resistance_cov: ResistanceCov,
    lip_gap: Annotated[float | None, _number("The clear gap between the lips, mm; without it, no lips.", 0)] = None,
    modulus: Annotated[float, _number("Young's modulus, MPa.", 1e4, 1e6)] = 206_000.0,
    years: Years = None,
    reliability: Reliability = None,
    table: TargetTable = None,
    consequence_class: ConsequenceClass = None,
    annual_probability: AnnualProbability = None,
    out: Out = None,
) -> None:
    """A thin-walled channel in compression, such as a silo roof's ring rib."""
    from fepost.psa.worksheets import ring_rib_lines
    from fragility.critical_factor import Scatter
    from fragility.ribs import Channel, RingRib

    with terminal.exit_on_bad_input():
        gap = depth if lip_gap is None else lip_gap
        _require(gap <= depth, f"--lip-gap {gap:g} is more than the depth")
        rib = RingRib(Channel(depth, thickness, flange / depth, gap / depth), length, yield_stress, modulus, force)
        _require(rib.m_k < 1e6, f"at a slenderness of {rib.slenderness:.0f} the rib carries next to nothing")
        aims = _aims(years, reliability, _target(table, consequence_class, annual_probability))
        _show("Ring rib", ring_rib_lines(rib, Scatter(load_cov, resistance_cov), aims), out)


@reliability.command()
def radial_rib(
    diameter: Annotated[float, _number("Of the roof, mm.", 500, 1e6)],
    top_ring: Annotated[float, _number("The diameter of its top ring, mm.", 0)],
    slope: Annotated[float, _number("Of the roof, degrees.", 1, 89)],
    ribs: Annotated[int, Option(min=3, max=10_000, help="The number of radial ribs.")],
    snow: Annotated[float, _number("The mean of the snow maximum, Pa.", 10, 1e5)],
    load_cov: LoadCov,
    thickness: Thickness,
    flange_ratio: Annotated[float, _number("The channel's flange width over its depth.", 0.01, 5)],
    yield_stress: YieldStress,
    resistance_cov: ResistanceCov,
    gap_ratio: Annotated[float, _number("The gap between its lips over its depth; 1 is no lips.", 0, 1)] = 1.0,
    depth: Annotated[float | None, _number("Its depth, mm; without it the rib is only sized.", 5, 1e4)] = None,
    years: Years = None,
    reliability: Reliability = None,
    table: TargetTable = None,
    consequence_class: ConsequenceClass = None,
    annual_probability: AnnualProbability = None,
    out: Out = None,
) -> None:
    """A thin-walled radial rib of a conical roof under snow."""
    from fepost.psa.worksheets import radial_rib_lines
    from fragility.critical_factor import Scatter
    from fragility.ribs import Channel, ConicalRoof, RadialRib

    with terminal.exit_on_bad_input():
        _require(top_ring < diameter, f"--top-ring {top_ring:g} is not less than the diameter")
        aims = _aims(years, reliability, _target(table, consequence_class, annual_probability))
        _require(bool(depth or aims.probability), "give --depth, or --reliability to size for")
        channel = Channel(depth or 100.0, thickness, flange_ratio, gap_ratio)
        rib = RadialRib(channel, ConicalRoof(diameter, top_ring, slope, ribs), yield_stress, snow)
        _show("Radial rib", radial_rib_lines(rib, depth is not None, Scatter(load_cov, resistance_cov), aims), out)


def _require(condition: bool, cause: str) -> None:
    if not condition:
        raise InputError("command line", "", cause)


def _cov(option: str, text: str) -> float:
    from fragility.partial_factors import combined_cov

    covs = number_list(option, text, "+")
    if not covs or not all(0 <= cov <= 1 for cov in covs):
        raise InputError(option, "", f'"{text}" must be coefficients of variation, each from 0 to 1')
    return combined_cov(covs)


def _target(table: str | None, consequence_class: str | None, annual_probability: float | None) -> "Target | None":
    from fepost.psa.known import validated

    options = {"table": table, "class": consequence_class, "annual_probability": annual_probability}
    keys = validated({}, {"reliability": options}).reliability
    return keys.target if keys else None


def _aims(years: float | None, reliability: float | None, target: "Target | None") -> "Aims":
    from fepost.psa.worksheets import Aims

    _require(years is not None or target is None, "a verdict needs --years, the period of the load maximum")
    return Aims(years, reliability, target)


def _show(title: str, lines: "Iterable[Line | Caution]", out: Path | None) -> None:
    """Works the `lines` out and prints them. A calculation that has no answer for these numbers is bad input."""
    import pandas as pd

    from fepost.psa.worksheets import Caution, Line
    from fepost.reports.csv_file import write_csv
    from fepost.reports.staging import staged_file

    try:
        worked = list(lines)
    except ValueError as error:
        raise InputError("command line", "", str(error)) from None
    rows = pd.DataFrame([line for line in worked if isinstance(line, Line)])
    rows["value"] = [value if isinstance(value, str) else f"{value:.6g}" for value in rows["value"]]
    cautions = [line.text for line in worked if isinstance(line, Caution)]
    if out:
        with staged_file(out / "reliability.csv") as draft:
            write_csv(pd.concat([rows, pd.DataFrame({"quantity": "Warning", "value": cautions})]), draft)
    terminal.print_table(title, rows if rows["unit"].any() else rows.drop(columns="unit"))
    for caution in cautions:
        terminal.say(f"Warning: {caution}", "yellow")
