"""`fepost-verify`: runs every verification case on this installation."""

from pathlib import Path
from typing import Annotated

import typer

from fepost.cli import terminal


def verify(out: Annotated[Path, typer.Option(help="The folder for the report.")] = Path("verification-report")) -> None:
    """Run every verification case on this installation and write the report. Exits 1 if a case fails."""
    from verification import report
    from verification.runner import Suite, run_suite, suite_names

    names = suite_names()
    suites: list[Suite] = []
    with terminal.exit_on_bad_input():
        report.check_writable(out)
        with terminal.progress() as progress:
            for name in names:
                progress(f"Verifying {name}", len(suites), len(names))
                suites.append(run_suite(name))
        written = report.write(suites, out)

    terminal.print_listing(report.overview(suites))
    for suite in suites:
        terminal.print_listing(report.failures(suite))
        if suite.error:
            terminal.say(f"\n{suite.title}: {suite.error}", "red")
    passed = report.passed(suites)
    terminal.say(f"\n{report.headline(suites)}", "bold green" if passed else "bold red")
    terminal.say(f"Written to {out}: {', '.join(path.name for path in written)}")
    if not passed:
        raise typer.Exit(1)


def main() -> None:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.command()(verify)
    app()
