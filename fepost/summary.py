"""The headline of a result, and the settings that it rests on."""

from typing import Any

import numpy as np

from fepost.margins.verdict import Verdicts, counts, overall
from fepost.project.base import Keys
from fepost.project.model import Project
from fepost.psa.components import DEFAULT_BETAS, common_beta

_NOT_CHECKED = ("punching", "bearing", "joints", "anchorage", "connections")


def summarise(project: Project, verdicts: Verdicts) -> dict[str, Any]:
    """The keys of `summary.json` that concern elements."""
    by_status, rules = counts(verdicts.elements), project.assessment
    weakest = verdicts.elements.iloc[0]
    assessed = not np.isnan(weakest["hclpf"])
    settings, defaults = _settings(project)
    return {
        "title": project.title,
        "verdict": overall(by_status),
        "hclpf": float(weakest["hclpf"]),
        "upper_bound": bool(verdicts.unsettled.any()),
        "pga": rules.pga,
        "required_pga": rules.required,
        "method": rules.method,
        **{f"governing_{key}": weakest[key] if assessed else None for key in ("element", "kind", "group", "check")},
        "counts": by_status,
        "verdicts_differ": verdicts.differ,
        "settings": settings,
        "defaults": defaults,
        "not_checked": list(_NOT_CHECKED),
    }


def _settings(project: Project) -> tuple[dict[str, Any], dict[str, Any]]:
    """The values in force, and those among them that the project does not give."""
    tables: list[tuple[Keys, dict[str, Any]]] = [(project.assessment, {"required_pga": project.assessment.required})]
    tables.append((project.fragility, {name: common_beta(name, project) for name in DEFAULT_BETAS}))
    if loads := project.loads:
        rules = {"signs": loads.sign_rule, "modal": loads.modal or ("cqc" if loads.modes else None)}
        tables.append((loads, rules | ({"combination": None} if loads.total else {})))
    settings: dict[str, Any] = {}
    defaults: dict[str, Any] = {}
    for keys, resolved in tables:
        given = keys.model_dump(exclude_defaults=keys is project.fragility) | resolved
        values = {key: value for key, value in given.items() if value not in (None, [], {})}
        settings |= values
        defaults |= {key: value for key, value in values.items() if key not in keys.model_fields_set}
    settings |= {f"spectra.{name}": keys.model_dump(exclude_unset=True) for name, keys in project.spectra.items()}
    return settings, defaults
