"""Forces straight from a live OpenSeesPy model to `fepost.assess`, with no file between.

A one-storey RC portal frame carries its floor and the equivalent static load of an earthquake of 0.17 g.
Needs `pip install openseespy`. Units are kN and m.
"""

import openseespy.opensees as ops
import pandas as pd

import fepost

SPAN, HEIGHT, B, H = 6.0, 4.0, 0.4, 0.6
FLOOR_LOAD = 40.0  # kN/m on the beam
PGA, AMPLIFICATION = 0.17, 2.5
COLUMNS, BEAM = (1, 2), 3


def build_frame() -> None:
    """The frame stands in the XZ plane, and every member has its depth, local z, in that plane."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (x, z) in enumerate([(0, 0), (SPAN, 0), (0, HEIGHT), (SPAN, HEIGHT)], 1):
        ops.node(tag, x, 0.0, z)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
    stiffness = B * H, 3e7, 1.25e7, 0.2 * H * B**3, B * H**3 / 12, H * B**3 / 12  # A, E, G, J, Iy, Iz
    for tag, start, end, axes in ((COLUMNS[0], 1, 3, 1), (COLUMNS[1], 2, 4, 1), (BEAM, 3, 4, 2)):
        ops.element("elasticBeamColumn", tag, start, end, *stiffness, axes)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)


def solve(case: str) -> list[dict[str, object]]:
    """Analyses the loaded model, and returns both ends of each bar as rows of our force table.

    `localForce` is what the nodes apply to the bar. At the start only the axial force has the other sign than ours,
    and at the far end the other five have.
    """
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise RuntimeError(f"the analysis of {case} failed")
    rows = []
    for element in ops.getEleTags():
        actions = ops.eleResponse(element, "localForce")
        for station, sign, end in ((1, 1, actions[:6]), (2, -1, actions[6:])):
            n, qy, qz, mx, my, mz = (sign * action for action in end)
            forces = {"N": -n, "Mx": mx, "My": my, "Qz": qz, "Mz": mz, "Qy": qy}
            rows.append({"element": element, "station": station, "case": case, **forces})
    return rows


def frame_forces() -> pd.DataFrame:
    build_frame()
    ops.eleLoad("-ele", BEAM, "-type", "-beamUniform", 0.0, -FLOOR_LOAD)
    rows = solve("DEAD")
    build_frame()
    for node in (3, 4):
        ops.load(node, PGA * AMPLIFICATION * FLOOR_LOAD * SPAN / 2, 0.0, 0.0, 0.0, 0.0, 0.0)
    return pd.DataFrame(rows + solve("EX"))


def assess(forces: pd.DataFrame) -> fepost.Result:
    section = {
        "shape": "rectangle",
        "b": 1000 * B,
        "h": 1000 * H,
        "concrete": "c30",
        "rebar": "a400",
        "bars": [[y, z, 25] for y in (-150, 0, 150) for z in (-250, 250)],
        "stirrups": {"diameter": 10, "spacing": 150, "legs_y": 2, "legs_z": 2},
    }
    project = fepost.Project(
        forces=[{"table": forces, "force_unit": "kN", "length_unit": "m"}],
        loads={"non_seismic": {"DEAD": 1.0}, "seismic": ["EX"]},
        assessment={"pga": PGA},
        concrete={"c30": {"class": "C25/30"}},
        rebar={"a400": {"class": "A400C"}},
        sections={"frame": section},
        groups=[
            {"name": "columns", "elements": COLUMNS, "section": "frame", "length_y": 4.8, "length_z": 4.0},
            {"name": "beam", "elements": [BEAM], "section": "frame"},
        ],
    )
    return fepost.assess(project)


if __name__ == "__main__":
    print(assess(frame_forces()).elements[["element", "group", "check", "fs", "hclpf", "status"]])
