"""A run on a local dask cluster, on the loopback address."""

import socket
from importlib.resources import files

import pandas as pd
import pytest

import fepost

distributed = pytest.importorskip("distributed")
DEMO = str(files("fepost") / "demo" / "project.toml")


def local_cluster():
    return distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def test_a_cluster_gives_the_same_results_when_a_worker_dies_midway(monkeypatch):
    monkeypatch.setattr("fepost.margins.job._ROWS", 64)
    alone = fepost.assess(DEMO)
    with local_cluster() as cluster:
        living = [cluster.workers[0].process.process]

        def kill_one(stage, done, total):
            if done and living:
                living.pop().kill()

        shared = fepost.assess(DEMO, scheduler=cluster.scheduler_address, progress=kill_one)
    assert not living
    pd.testing.assert_frame_equal(shared.checks, alone.checks)
    pd.testing.assert_frame_equal(shared.strains, alone.strains)


def test_a_cluster_draws_the_same_trials_as_threads():
    scatter = {"tan_phi": {"mean": 0.5, "cov": 0.15}, "headwater": {"location": 9, "scale": 0.5}}
    project = fepost.Project(
        assessment={"pga": 0.2},
        blocks=[{"name": "pier", "width": 10, "height": 20, "unit_weight": 24, "tan_phi": 0.4, "scatter": scatter}],
        fragility={"power_law": {"pga": 0.1, "frequency": 2e-3, "slope": 2.5}},
        sliding_risk={"life": 50, "trials": 2_200_000, "seed": 7},  # Three tasks.
    )
    with local_cluster() as cluster:
        shared = fepost.assess(project, scheduler=cluster.scheduler_address).tables["sliding_risk"]
    pd.testing.assert_frame_equal(shared, fepost.assess(project).tables["sliding_risk"], check_exact=True)
    assert shared["sampled_probability"][0] == pytest.approx(shared["lifetime_probability"][0], rel=0.03)


def test_a_scheduler_that_does_not_answer_is_an_input_error(monkeypatch):
    monkeypatch.setattr("fepost.spread._CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(fepost.InputError, match="no dask scheduler answers"):
            fepost.assess(DEMO, scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")
