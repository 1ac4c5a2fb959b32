"""The column and the beam of the paper behind the method.

Its drawings of the sections are lost, so only the step from strains to FS can be checked. The printed FS does not
follow from the paper's own formula 32. Each face is shown twice: by that formula, which fepost uses, and by what gives
the printed value.
"""

from collections.abc import Iterator

import numpy as np

from sections.concrete.fibre.gauges import strain_ratio
from verification.case import Comparison

TITLE = "The column and the beam of Henzerskyi et al. (2023)"

_PAPER = "Henzerskyi, Barabash, Trusov and Pervushova (2023), doi:10.32347/2410-2547.2023.111.125-139"
_BY_HAND = "Formula 32 worked by hand from the paper's strains"
_LESS_ONE = "The printed value is formula 32 less 1. fepost does not subtract 1."
_WRONG_SIGN = "The printed value is (C + D_NS)/D_S less 1: it adds D_NS where formula 32 subtracts it."

# C, D_NS and D_S in ‰; FS by formula 32; FS as printed.
_FACES = {
    "Column, face 1": (-2.6421, -0.088499, -0.25824, 9.8885, 8.8885),
    "Column, face 2": (-2.6421, -0.0885, -0.2575, 9.9169, 8.9140),
    "Beam, face 1": (-1.1736, -0.2518, -0.0781, 11.8028, 10.8028),
    "Beam, face 2": (-1.1736, -0.2518, -0.0542, 17.0074, 16.0074),
    "Beam, face 3": (2.366, 0.533, 0.209, 8.7703, 12.8708),
    "Beam, face 4": (2.366, 0.533, 0.2326, 7.8805, 11.4636),
}
# The FS that LIRA-SAPR printed, and the paper's difference from it in per cent.
_LIRA = {"Column": (8.962, 0.82), "Beam": (10.158, 6.35)}


def comparisons() -> Iterator[Comparison]:
    c, d_ns, d_s, by_hand, printed = np.array(list(_FACES.values())).T
    ours = strain_ratio(c, d_ns, d_s)
    stretched = c > 0
    as_printed = strain_ratio(c, np.where(stretched, -d_ns, d_ns), d_s) - 1
    for i, face in enumerate(_FACES):
        yield Comparison(face, "FS by formula 32", _BY_HAND, by_hand[i], ours[i], 1e-5)
        note = (_WRONG_SIGN if stretched[i] else _LESS_ONE) + " The printed strains are rounded."
        yield Comparison(face, "FS as the paper prints it", _PAPER, printed[i], as_printed[i], 4e-4, note=note)
    for member, (lira, difference) in _LIRA.items():
        own = np.array([face.startswith(member) for face in _FACES])
        computed = 100 * abs(as_printed[own].min() / lira - 1)
        note = f"LIRA-SAPR printed {lira}. Formula 32 gives {ours[own].min():.3f}."
        quantity = "Least printed FS against LIRA-SAPR's, %"
        yield Comparison(member, quantity, _PAPER, difference, computed, 0, rounding=0.005, note=note)
