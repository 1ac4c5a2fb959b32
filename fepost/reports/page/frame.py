"""Filling a page's template. Everything is escaped, and the page needs no other file."""

import base64
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import jinja2

from fepost import __version__
from fepost.attachments import Drawing
from fepost.reports import overview, palette
from fepost.reports.wording import Wording


def write_page(path: Path, template: str, words: Wording, package: str = __package__, **context: Any) -> None:
    """Writes `template`, from the `templates` folder of `package`. It extends `frame.html`, which needs a `title`."""

    def picture(drawing: Drawing) -> str:
        from fepost.reports.drawings.rendering import render

        return "data:image/svg+xml;base64," + base64.b64encode(render(drawing, "svg", words)).decode()

    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(name) for name in (package, __package__)]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
    environment.globals.update(words=words, picture=picture, palette=palette, overview=overview, version=__version__)
    written = datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC")
    path.write_bytes(environment.get_template(template).render(written=written, **context).encode(errors="replace"))
