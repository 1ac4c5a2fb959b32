"""`fepost fragility`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from fepost import reports
from fepost.cli import terminal
from fepost.cli.options import AnnualProbability, ConsequenceClass, TargetTable, format_names, number_list, one_of

_FORMATS = ",".join(name for name in reports.FORMATS if name != "vtu")
_PRINTED = ("frequencies", "systems", "reliability")
_MOST_ROWS = 20


def fragility(
    components: Annotated[
        Path | None, typer.Argument(metavar="[COMPONENTS.csv]", help="Columns: name, hclpf or median, beta_r, beta_u.")
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="Folder for the results.")] = Path("results"),
    hclpf: Annotated[float | None, Option(metavar="G", help="The HCLPF of one component, in place of a file.")] = None,
    median: Annotated[float | None, Option(metavar="G", help="Or its median capacity.")] = None,
    beta_r: Annotated[float | None, Option(metavar="B", help="Randomness, where a row gives none.")] = None,
    beta_u: Annotated[float | None, Option(metavar="B", help="Uncertainty, where a row gives none.")] = None,
    required_pga: Annotated[float | None, Option(metavar="G", help="An acceleration to mark on the plot.")] = None,
    hazard: Annotated[list[Path] | None, Option(metavar="FILE", help="A hazard curve; repeat for fractiles.")] = None,
    hazard_values: Annotated[
        str | None, Option(metavar="KIND", help="frequency, probability or return-period, if the file does not say.")
    ] = None,
    hazard_years: Annotated[float | None, Option(metavar="YEARS", help="The time of its probabilities.")] = None,
    hazard_unit: Annotated[str | None, Option(metavar="UNIT", help="Of its levels: g, %g, m/s2 or cm/s2.")] = None,
    hazard_site: Annotated[str | None, Option(metavar="SITE", help="The site's name, or its number from 1.")] = None,
    hazard_sheet: Annotated[str | None, Option(metavar="NAME", help="Its sheet in a workbook.")] = None,
    intensity_measure: Annotated[
        str | None, Option(metavar="PGA|SA(T)", help="Of both the capacities and the hazard.")
    ] = None,
    power_law: Annotated[
        tuple[float, float, float] | None,
        Option(metavar="G FREQUENCY SLOPE", help="The hazard FREQUENCY*(a/G)^-SLOPE, in place of a file."),
    ] = None,
    bins: Annotated[str | None, Option(metavar="G,G,...", help="Edges of the acceleration bins.")] = None,
    accelerations: Annotated[str | None, Option(metavar="G,G,...", help="Where the curves are tabulated.")] = None,
    table: TargetTable = None,
    consequence_class: ConsequenceClass = None,
    annual_probability: AnnualProbability = None,
    project: Annotated[
        Path | None, Option(metavar="FILE.toml", help="Systems, correlations, further components and settings.")
    ] = None,
    formats: Annotated[str, Option(help="What to write; csv includes the files for PSA programs.")] = _FORMATS,
    language: Annotated[str, Option(metavar="en|uk", help="Language of the reports.")] = "en",
) -> None:
    """Fragility curves and risk for known capacities."""
    with terminal.exit_on_bad_input():
        from fepost.attachments import Table
        from fepost.psa.known import assess_known
        from fepost.reports.listing import listing

        options: dict[str, dict[str, object]] = {
            "fragility": {
                "beta_r": beta_r,
                "beta_u": beta_u,
                "hazard": hazard or None,
                "hazard_values": hazard_values,
                "hazard_years": hazard_years,
                "hazard_unit": hazard_unit,
                "hazard_site": hazard_site,
                "hazard_sheet": hazard_sheet,
                "intensity_measure": intensity_measure,
                "power_law": power_law and dict(zip(("pga", "frequency", "slope"), power_law, strict=True)),
                "bins": number_list("--bins", bins),
                "accelerations": number_list("--accelerations", accelerations),
            },
            "reliability": {"table": table, "class": consequence_class, "annual_probability": annual_probability},
        }
        chosen, language = format_names(formats), one_of("language", language, reports.LANGUAGES)
        reports.check_writable(out, chosen)
        result = assess_known(components, {"hclpf": hclpf, "median": median}, project, options, required_pga)
        written = reports.write(result, out, chosen, language)
    terminal.print_result(result, written, language)
    words = terminal.console_wording(language)
    for item in result._attachments:
        if isinstance(item, Table) and item.name in _PRINTED:
            terminal.print_listing(listing(item.title, item.rows, words, _MOST_ROWS, f"{item.name}.csv"))
