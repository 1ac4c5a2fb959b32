"""Translation of the English that the assessment writes, by a catalogue of whole sentences with blanks.

A language is a folder of TOML files under `languages`, in which each key is English and each value its translation.

- `layout.toml` holds the reports' own headings and templates, which are looked up as they stand.
- `notation.toml` holds the words that are replaced one by one in formulas and citations.
- In every other file a `{blank}` matches any text and carries it over. Written `{blank!t}` in the translation, that
  text is translated in its turn.
"""

import re
import tomllib
from functools import cache
from importlib.resources import files

_SEPARATOR = "; "
_BLANK = re.compile(r"\{(\w+)(!t)?\}")
_CHECK_NAME = re.compile(r"[a-z]+(-[a-z]+)*: ")
_MORE = re.compile(r" and (\d+) more$")  # the end of a long list of names
_MOST_REMEMBERED = 50_000


class Catalogue:
    def __init__(self, language: str) -> None:
        folder = files(__package__) / "languages" / language
        found = [file for file in folder.iterdir() if file.name.endswith(".toml")]
        tables = {file.name: tomllib.loads(file.read_text(encoding="utf-8")) for file in found}
        self._words: dict[str, str] = tables.pop("notation.toml")
        words = "|".join(map(re.escape, sorted(self._words, key=len, reverse=True)))
        self._any_word = re.compile(rf"(?<![A-Za-z_])(?:{words})(?![A-Za-z_])")
        layout = tables.pop("layout.toml")
        prose = {english: translated for table in tables.values() for english, translated in table.items()}
        self.entries: dict[str, str] = layout | prose
        # The more fixed text a template has, the surer its match.
        templates = sorted(filter(_BLANK.search, prose), key=lambda english: (-len(_BLANK.sub("", english)), english))
        self._templates = [(_pattern(english), prose[english]) for english in templates]
        self._remembered: dict[str, str] = {}

    def sentences(self, text: str) -> str:
        """Sentences joined by "; ". One that is not in the catalogue stays as it is."""
        if len(self._remembered) > _MOST_REMEMBERED:
            self._remembered.clear()
        if text not in self._remembered:
            self._remembered[text] = self.entries.get(text) or self._in_parts(text)
        return self._remembered[text]

    def notation(self, text: str) -> str:
        return self._any_word.sub(lambda word: self._words[word[0]], self.sentences(text))

    def _in_parts(self, text: str) -> str:
        if named := _CHECK_NAME.match(text):
            return named[0] + self.sentences(text[named.end() :])
        # A sentence may itself hold the separator, so the longest run of parts that is known goes first.
        parts = text.split(_SEPARATOR)
        for end in range(len(parts), 0, -1):
            if head := self._sentence(_SEPARATOR.join(parts[:end])):
                break
        rest = [self.sentences(_SEPARATOR.join(parts[end:]))] if parts[end:] else []
        return _SEPARATOR.join([head or parts[0], *rest])

    def _sentence(self, english: str) -> str | None:
        if english in self.entries:
            return self.entries[english]
        for pattern, translated in self._templates:
            if match := pattern.fullmatch(english):
                return self._filled(translated, match.groupdict())
        if english[:1].isascii() and english[:1].islower() and " " in english:  # a sentence quoted inside another
            quoted = self._sentence(english[0].upper() + english[1:])
            return quoted and quoted[0].lower() + quoted[1:]
        return None

    def _filled(self, template: str, texts: dict[str, str]) -> str:
        def fill(blank: re.Match[str]) -> str:
            if blank[2]:
                return self.notation(texts[blank[1]])
            return _MORE.sub(lambda more: self.entries[" and {count} more"].format(count=more[1]), texts[blank[1]])

        return _BLANK.sub(fill, template)


@cache
def catalogue(language: str) -> Catalogue:
    return Catalogue(language)


def _pattern(template: str) -> re.Pattern[str]:
    """No blank spans two sentences."""
    fixed, names = _BLANK.split(template)[::3], _BLANK.split(template)[1::3]
    blanks = [f"(?P<{name}>(?:(?!{_SEPARATOR}).)*?)" for name in names]
    return re.compile("".join(re.escape(text) + blank for text, blank in zip(fixed, [*blanks, ""], strict=True)), re.S)
