"""`psa.xml`: the bins as a model in the Open-PSA Model Exchange Format.

Each bin has a basic event for its frequency, and one for each component's failure in it. The structure and each system
have an event tree in each bin, with one sequence; a PSA program's results for these add up to their frequency.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fepost.project.psa import SystemKeys
from fepost.psa.exports import distinct, xml_text
from fepost.psa.risk import Risk
from fepost.record import Record

# Hyphens are kept for the parts that are added, so that no name of the user's can collide with one of ours.
_NOT_IN_A_NAME = re.compile("[^A-Za-z0-9_А-яЁёІіЇїЄєҐґ]+")
_LONGEST_NAME = 60
_PARAMETERS = ("hclpf", "median", "beta_r", "beta_u")


def warn_of_frequent_bins(risk: Risk, record: Record) -> None:
    """The format holds a frequency as a probability, so a bin above 1 a year is left out. Say so if it matters."""
    lost = risk.contributions[:, risk.bins.frequencies > 1].sum(axis=1)
    if (lost > 1e-4 * risk.contributions.sum(axis=1)).any():
        record.warn(
            "psa.xml leaves out the bins that occur more than once a year, and they add to some frequencies. "
            "bins.csv holds them all."
        )


def write_open_psa(risk: Risk, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.writelines(_Model(risk).lines())


class _Model:
    """What was not assessed has no probability, and is left out."""

    def __init__(self, risk: Risk) -> None:
        self._risk = risk
        self._names = risk.rows["name"].tolist()
        self._ids = dict(zip(self._names, distinct(map(_identifier, self._names)), strict=True))
        self._bins = [index for index, frequency in enumerate(risk.bins.frequencies) if frequency <= 1]
        self._known = dict(zip(self._names, np.isfinite(risk.contributions.sum(axis=1)), strict=True))
        # The format has no correlated events, so a correlated system is one event with the system's own probability.
        self._gates = {named.keys.name: named.keys for named in risk.systems if not named.system.is_correlated}

    def lines(self) -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>\n<opsa-mef>\n'
        tops = [self._names[self._risk.components.parts], *(named.keys.name for named in self._risk.systems)]
        yield from (self._event_tree(name, index) for name in tops if self._known[name] for index in self._bins)
        gates = [keys for name, keys in self._gates.items() if self._known[name]]
        yield from (self._fault_tree(keys, index) for keys in gates for index in self._bins)
        yield " <model-data>\n"
        yield from self._basic_events()
        yield " </model-data>\n</opsa-mef>\n"

    def _event(self, name: str, index: int) -> str:
        return f"{self._ids[name]}-EQ{index + 1}"

    def _reference(self, name: str, index: int) -> str:
        return f'<{"gate" if name in self._gates else "basic-event"} name="{self._event(name, index)}"/>'

    def _event_tree(self, name: str, index: int) -> str:
        event = self._event(name, index)
        return (
            f' <define-initiating-event name="IE-{event}" event-tree="ET-{event}"/>\n'
            f' <define-event-tree name="ET-{event}">\n  <define-sequence name="SEQ-{event}"/>\n  <initial-state>\n'
            f'   <collect-formula><basic-event name="EQ{index + 1}-FREQUENCY"/></collect-formula>\n'
            f"   <collect-formula>{self._reference(name, index)}</collect-formula>\n"
            f'   <sequence name="SEQ-{event}"/>\n  </initial-state>\n </define-event-tree>\n'
        )

    def _fault_tree(self, keys: SystemKeys, index: int) -> str:
        event, k, count = self._event(keys.name, index), keys.least_failures, len(keys.of)
        formula = "".join(self._reference(name, index) for name in keys.of)
        if count > 1:
            tag, vote = ("or", "") if k == 1 else ("and", "") if k == count else ("atleast", f' min="{k}"')
            formula = f"<{tag}{vote}>{formula}</{tag}>"
        return (
            f' <define-fault-tree name="FT-{event}">\n  <define-gate name="{event}">\n'
            f"   <label>{xml_text(keys.name)} fails in bin {index + 1}</label>\n   {formula}\n"
            "  </define-gate>\n </define-fault-tree>\n"
        )

    def _basic_events(self) -> Iterator[str]:
        risk, bins = self._risk, self._risk.bins
        spans = [
            f"{lower:.6g} to {upper:.6g} g" if np.isfinite(upper) else f"{lower:.6g} g and above"
            for lower, upper in zip(bins.lower, bins.upper, strict=True)
        ]
        for index in self._bins:
            label = f"Annual frequency of {spans[index]}"
            yield _basic_event(f"EQ{index + 1}-FREQUENCY", label, "", bins.frequencies[index])
        parameters = risk.components.table[list(_PARAMETERS)].reindex(risk.rows.index).to_numpy().tolist()
        for name, values, probabilities, unassessed in zip(
            self._names, parameters, risk.bin_probabilities.tolist(), risk.rows["unassessed"], strict=True
        ):
            if self._known[name] and name not in self._gates:
                attributes = _attributes(dict(zip(_PARAMETERS, values, strict=True)))
                label = xml_text(name) + (" (its HCLPF is an upper bound)" if unassessed else "")
                for index in self._bins:
                    yield _basic_event(
                        self._event(name, index), f"{label} fails at {spans[index]}", attributes, probabilities[index]
                    )


def _identifier(name: str) -> str:
    text = _NOT_IN_A_NAME.sub("_", name)[:_LONGEST_NAME]
    return text if text[:1].isalpha() else f"C_{text}"


def _attributes(values: dict[str, float]) -> str:
    items = "".join(
        f'<attribute name="{key}" value="{value:.9g}"/>' for key, value in values.items() if np.isfinite(value)
    )
    return f"<attributes>{items}</attributes>" if items else ""


def _basic_event(name: str, label: str, attributes: str, value: float) -> str:
    # SCRAM refuses a number too small to be held at full precision.
    number = f"{value:.12e}" if value > 1e-300 else "0"
    return (
        f'  <define-basic-event name="{name}"><label>{label}</label>{attributes}'
        f'<float value="{number}"/></define-basic-event>\n'
    )
