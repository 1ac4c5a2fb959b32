from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import sections
from fepost.checks.rc_shell_axial_bending import RcShellAxialBending
from sections.concrete.fibre.solver import load_factors, on_strip
from sections.concrete.pack import ConcreteSections, ShellSections
from sections.concrete.section import SectionSeries
from sections.concrete.shell import ShellSeries

CONCRETE, REBAR = sections.Concrete(17, 0.002, 0.0035), sections.Rebar(435, 200_000, 0.02)
LAYERS = {
    "slab": [("x", -72, 16), ("y", -58, 12), ("y", 58, 10), ("x", 72, 20)],
    "lopsided": [("x", -70, 32), ("y", -45, 4), ("y", 45, 4), ("x", 70, 32)],
    "one mesh in the middle": [("x", -6, 12), ("y", 6, 12)],
    "one face": [("x", -70, 14), ("y", -55, 10)],
}
NONE = np.zeros(6)


def make(layers):
    return sections.ShellSection(200, [sections.Layer(*layer, 150) for layer in layers], CONCRETE, REBAR)


@pytest.fixture(params=LAYERS)
def shell(request):
    return make(LAYERS[request.param])


def forces(shell, count):
    random = np.random.default_rng(0)
    static, seismic = random.normal(0, (300, 300, 150, 12, 12, 6), (2, count, 6)) * (random.random((2, count, 6)) < 0.9)
    reserve = np.minimum(shell.load_factor(NONE, static).factor, 100)
    return static * (reserve * random.uniform(0, 0.95, count))[:, None], seismic


def test_pure_shear_gives_the_geometric_mean_of_both_directions():
    wall = make([("x", -70, 20), ("x", 70, 20), ("y", -50, 8), ("y", 50, 8)])
    x, y = (2 * layer.area * 0.435 for layer in wall.layers[::2])
    found = wall.load_factor(NONE, (0, 0, -1, 0, 0, 0))
    assert found.factor == pytest.approx(np.sqrt(x * y), rel=1e-6)
    assert found.angle == pytest.approx(180 - np.degrees(np.arctan(np.sqrt(x / y))), abs=0.05)


def test_bars_in_one_direction_carry_no_shear():
    wall = make([("x", -70, 20), ("x", 70, 20)])
    factors = wall.load_factor(NONE, [(1, 0, 0, 0, 0, 0), (1, 0, 0.1, 0, 0, 0)]).factor
    assert factors[0] == pytest.approx(2 * wall.layers[0].area * 0.435, rel=1e-5)
    assert factors[1] < 1e-3 * factors[0]


def test_swapping_x_and_y_with_their_bars_changes_nothing(shell):
    layers = [replace(layer, direction="y" if layer.direction == "x" else "x") for layer in shell.layers]
    given = forces(shell, 200)
    swapped = replace(shell, layers=layers).load_factor(*(rows[:, [1, 0, 2, 4, 3, 5]] for rows in given))
    assert swapped.factor == pytest.approx(shell.load_factor(*given).factor, rel=1e-4)


def test_the_factor_is_the_least_of_strips_solved_one_by_one(shell):
    angles, given = np.arange(0.1, 180, 0.2), forces(shell, 30)
    shares = {"x": np.cos(np.radians(angles)) ** 2, "y": np.sin(np.radians(angles)) ** 2}
    bars = np.zeros((len(angles), len(shell.layers), 3))
    for i, layer in enumerate(shell.layers):
        bars[:, i, 1], bars[:, i, 2] = layer.z, np.sqrt(4 / np.pi * layer.area * shares[layer.direction])
    strip = sections.ConcreteSection(sections.rectangle(1000, 200), [], CONCRETE, REBAR)
    pack, index = ConcreteSections([SectionSeries(strip, bars, np.zeros((len(angles), 2)))]), np.arange(27000) // 30
    static, seismic = (on_strip(np.tile(rows, (len(angles), 1)), angles[index]) for rows in given)
    least = load_factors(pack, index, static, seismic[:, None]).reshape(-1, 30).min(axis=0)
    factors = shell.load_factor(*given).factor
    assert (factors < least * 1.0005).all()
    assert factors == pytest.approx(least, rel=0.01)


def test_eight_sign_patterns_and_ruling_out_find_the_worst_of_all_64(shell):
    (static, sizes), pack, index = forces(shell, 60), ShellSections([ShellSeries.of(shell)]), np.zeros(60, int)
    every = load_factors(pack, index, static, sizes[:, None] * np.array(list(product((1, -1), repeat=6))))
    few = load_factors(pack, index, static, np.abs(sizes)[:, None] * RcShellAxialBending().signs, np.arange(60))
    assert few.min(axis=1) == pytest.approx(every.min(axis=1), rel=1e-4)


def test_a_failure_without_earthquake_is_found_between_the_sampled_angles():
    wall = make([("x", -70, 20), ("x", 70, 20), ("y", -50, 9), ("y", 50, 9)])
    shear = 2 * 0.435 * np.sqrt(wall.layers[0].area * wall.layers[2].area)
    factors = wall.load_factor(np.outer((0.9999, 1.0001), (0, 0, shear, 0, 0, 0)), (0, 0, -shear, 0, 0, 0)).factor
    assert factors == pytest.approx([1.9999, 0])


def test_a_layer_of_no_area_is_no_layer(shell):
    extra = replace(shell, layers=[*shell.layers, sections.Layer("x", 94, 10, 100)])
    areas = np.array([[layer.area for layer in shell.layers] + [0.0]])
    pack, (static, seismic) = ShellSections([ShellSeries(extra, areas, np.zeros(1))]), forces(shell, 20)
    factors = load_factors(pack, np.zeros(20, int), static, seismic[:, None])[:, 0]
    assert factors == pytest.approx(shell.load_factor(static, seismic).factor)
    assert pack[0].layers == shell.layers
