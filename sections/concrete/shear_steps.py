"""Shear, torsion and crushing, written out for one section. Every value comes from the kernels that do the checks."""

from typing import Any

from sections.arrays import Floats
from sections.concrete import bar_shear, shear, shell_shear, torsion
from sections.concrete.materials import Concrete
from sections.steps import Step, filled

_DSTU = "DSTU B V.2.6-156"
_EN = "EN 1992-1-1"


def bar_shear_steps(data: Any, concrete: Concrete, forces: Floats) -> list[Step]:
    """Under N, Qy and Qz."""
    webs = data[0]
    sigma_cp = bar_shear.axial_stress(webs, 0, forces[0])
    steps = [_nu(concrete), filled("σcp", "−{N}/{Ac}", sigma_cp, "MPa", N=1e3 * forces[0], Ac=webs[0, 0, 0]["area"])]
    terms = {}
    for direction, axis in enumerate("yz"):
        if forces[1 + direction]:
            steps += _web_steps(webs[0, direction], concrete, sigma_cp, axis, "kN")
            terms[axis] = forces[1 + direction], bar_shear.VRd(webs, 0, direction, sigma_cp)
    return [*steps, _two_way(terms, bar_shear.shear_utilisation(data, 0, forces))]


def shell_shear_steps(data: Any, concrete: Concrete, forces: Floats) -> list[Step]:
    """Under Nx, Ny, Nxy, Qx and Qy, for strips one metre wide."""
    steps, terms = [_nu(concrete)], {}
    for direction, axis in enumerate("xy"):
        if forces[3 + direction]:
            resistance, sigma_cp = shell_shear.strip_resistance(data[0], 0, direction, forces)
            steps.append(Step(f"σcp,{axis}", f"−(N{axis} ± Nxy·sin 2φ)/t", "", sigma_cp, "MPa"))
            steps += _web_steps(data[0][0, direction], concrete, sigma_cp, axis, "kN/m")
            terms[axis] = forces[3 + direction], resistance
    return [*steps, _two_way(terms, shell_shear.shear_utilisation(data, 0, forces))]


def torsion_steps(data: Any, forces: Floats) -> list[Step]:
    """Under N, Qy, Qz and Mx. Each share of V is that of both directions together, as in the shear check."""
    tube, web = data[2][0], data[0][0, 0, 0]
    tef, ak, uk, fctd = (tube[name] for name in ("tef", "ak", "uk", "fctd"))
    negligible, uncracked, *at_45 = bar_shear.torsion_terms(data, 0, forces)
    cot, struts, links, bars = bar_shear.truss_utilisations(*at_45)
    of_best, of_concrete, of_struts, of_links, _ = bar_shear.torsion_terms(data, 0, forces * (1, 1, 1, 0))
    sigma_cp = bar_shear.axial_stress(data[0], 0, forces[0])
    strut = shear.alpha_cw(sigma_cp, web["fcd"]) * web["strut"]
    given = {"T": abs(forces[3]), "Ak": ak, "uk": uk, "tef": tef, "fctd": fctd, "σcp": sigma_cp, "αcw·ν·fcd": strut}
    given |= {"cot θ": cot, "tan θ": 1 / cot, "Asw/s·fywd": tube["leg"], "ΣAs·fyd": tube["bars"]}
    given |= {"TRd,c": 1e-6 * torsion.TRd_c(ak, tef, fctd), "TRd,max": 1e-6 * torsion.TRd_max(strut, ak, tef, cot)}
    given |= {"kt": torsion.cracking_factor(sigma_cp, fctd), "V/VRd": of_best, "V/VRd,c": of_concrete}
    given |= {"V/VRd,max": of_struts * (cot + 1 / cot) / 2, "V/VRd,s": of_links / cot}
    given |= {"P0": negligible, "Pc": uncracked, "Pmax": struts, "Psw": links, "Psl": bars}
    given["P"] = bar_shear.torsion_utilisation(data, 0, forces)
    lines = [
        ("TRd,c", "2·{Ak}·{tef}·{fctd}/10⁶", "kN*m", f"{_EN} (6.26)"),
        ("P0", "4·{T}/{TRd,c} + {V/VRd}", "", ""),
        ("kt", "√max(1 + {σcp}/{fctd}, 0)" if sigma_cp < 0 else "", "", ""),
        ("Pc", "{T}/({kt}·{TRd,c}) + {V/VRd,c}", "", f"{_EN} (6.31)"),
        ("cot θ", "", "", ""),
        ("TRd,max", "2·{αcw·ν·fcd}·{Ak}·{tef}/({cot θ} + {tan θ})/10⁶", "kN*m", f"{_EN} (6.30)"),
        ("Pmax", "{T}/{TRd,max} + {V/VRd,max}", "", f"{_EN} (6.29)"),
        ("Psw", "10⁶·{T}/(2·{Ak}·{Asw/s·fywd}·{cot θ}) + {V/VRd,s}", "", ""),
        ("Psl", "10⁶·{T}·{uk}·{cot θ}/(2·{Ak}·{ΣAs·fyd})", "", f"{_EN} (6.28)"),
        ("P", "min({P0}, {Pc}, max({Pmax}, {Psw}, {Psl}))", "", ""),
    ]
    return [
        Step("tef", "min(max(A/u, 2·a), t)", "", tef, "mm", f"{_EN}, 6.3.2"),
        Step("Ak", "", "", ak, "mm²"),
        Step("uk", "", "", uk, "mm"),
        *(filled(symbol, formula, given[symbol], unit, clause, **given) for symbol, formula, unit, clause in lines),
    ]


def crushing_steps(shell: Any, forces: Floats) -> list[Step]:
    """Under Nx, Ny, Nxy, Mx, My and Mxy, for the half of the thickness that is worse off."""
    half = max((0, 1), key=lambda half: shell_shear.half_utilisation(shell, half, forces))
    x, y, tau, stress, cracked = shell_shear.half_stresses(shell, half, forces)
    sign = "+" if half else "−"
    twist = {"Nxy": abs(forces[2]), "Mxy": 1e3 * abs(forces[5]), "t": shell["t"]}
    values = {"σcd": stress, "σcr": cracked, "ν": shell["nu"], "fcd": shell["fcd"]}
    return [
        *(
            Step(f"σ{axis}", f"−N{axis}/t {sign} 4·M{axis}/t²" + _bars_share(axis, value), "", value, "MPa")
            for axis, value in (("x", x), ("y", y))
        ),
        filled("τ", "{Nxy}/{t} + 4·{Mxy}/{t}²", tau, "MPa", **twist),
        Step("σcd", "", "", stress, "MPa", f"{_EN}, annex F"),
        Step("σcr", "max(2·τ, min(σx, −σy), min(σy, −σx))", "", cracked, "MPa"),
        filled("P", "({σcd} − {σcr} + {σcr}/{ν})/{fcd}", shell_shear.half_utilisation(shell, half, forces), **values),
    ]


def _bars_share(axis: str, stress: float) -> str:
    """Bars relieve the concrete only of compression, and yield only if some of it is left."""
    return "" if stress < 0 else f" − 2·As{axis}·{'fyd' if stress > 0 else 'σs'}/t"


def _nu(concrete: Concrete) -> Step:
    return filled("ν", "0.6·(1 − {fck}/250)", shear.nu(concrete.fck), fck=concrete.fck)


def _web_steps(faces: Any, concrete: Concrete, sigma_cp: float, axis: str, unit: str) -> list[Step]:
    web = min(faces, key=lambda web: shear.resistance(web, sigma_cp))
    bw, d, fcd, links, z = web["bw"], web["d"], web["fcd"], web["links"], shear.LEVER_ARM * web["d"]
    plain = 1e-3 * shear.VRd_c(web["v"], sigma_cp, bw, d, fcd, web["strut"])
    given = {"k": shear.size_factor(d), "ρl": min(web["rho_l"], 0.02), "fck": concrete.fck, "γc": concrete.gamma_c}
    given |= {"bw": bw, "d": d, "z": z, "v": web["v"], "σcp": min(sigma_cp, 0.2 * fcd), "Asw/s·fywd": links}
    formula = "max(0.18/{γc}·{k}·(100·{ρl}·{fck})^(1/3), 0.035·{k}^1.5·√{fck})"
    given["ν·fcd"] = web["strut"]
    bounded = not 0 <= web["v"] + 0.15 * given["σcp"] <= 0.5 * web["strut"]
    stress = "min(max({v} + 0.15·{σcp}, 0), 0.5·{ν·fcd})" if bounded else "({v} + 0.15·{σcp})"
    steps = [
        Step(f"bw,{axis}", "", "", bw, "mm"),
        Step(f"d,{axis}", "", "", d, "mm"),
        Step(f"ρl,{axis}", "Asl/(bw·d)", "", web["rho_l"]),
        filled(f"v,{axis}", formula, web["v"], "MPa", f"{_DSTU} (4.36), (4.37)", **given),
        filled(f"VRd,c,{axis}", stress + "·{bw}·{d}/10³", plain, unit, f"{_DSTU} (4.36)", **given),
    ]
    best = "VRd,c"
    if links > 0:
        strut = shear.alpha_cw(sigma_cp, fcd) * web["strut"]
        cot = shear.best_cot(links, strut, bw)
        given |= {"cot θ": cot, "tan θ": 1 / cot, "αcw·ν·fcd": strut}
        steel, struts = 1e-3 * shear.VRd_s(links, z, cot), 1e-3 * shear.VRd_max(strut, bw, z, cot)
        formula, best = "{αcw·ν·fcd}·{bw}·{z}/({cot θ} + {tan θ})/10³", "max(VRd,c, min(VRd,s, VRd,max))"
        steps += [
            Step(f"cot θ,{axis}", "", "", cot),
            filled(f"VRd,s,{axis}", "{Asw/s·fywd}·{z}·{cot θ}/10³", steel, unit, f"{_DSTU} (4.44)", **given),
            filled(f"VRd,max,{axis}", formula, struts, unit, f"{_DSTU} (4.45)", **given),
        ]
    return [*steps, Step(f"VRd,{axis}", best, "", 1e-3 * shear.resistance(web, sigma_cp), unit)]


def _two_way(terms: dict[str, tuple[float, float]], utilisation: float) -> Step:
    formula = " + ".join(f"({{Q{axis}}}/{{VRd,{axis}}})²" for axis in terms)
    values = {
        name: abs(value)
        for axis, pair in terms.items()
        for name, value in zip((f"Q{axis}", f"VRd,{axis}"), pair, strict=True)
    }
    return filled("P", f"√({formula})" if terms else "", utilisation, **values)
