"""A run on a local dask cluster, on the loopback address."""

import socket
from importlib.resources import files

import pandas as pd
import pytest

import fepost

distributed = pytest.importorskip("distributed")
DEMO = str(files("fepost") / "demo" / "project.toml")


def test_a_cluster_gives_the_same_results_when_a_worker_dies_midway(monkeypatch):
    monkeypatch.setattr("fepost.margins.job._ROWS", 64)
    alone = fepost.assess(DEMO)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        living = [cluster.workers[0].process.process]

        def kill_one(stage, done, total):
            if done and living:
                living.pop().kill()

        shared = fepost.assess(DEMO, scheduler=cluster.scheduler_address, progress=kill_one)
    assert not living
    pd.testing.assert_frame_equal(shared.checks, alone.checks)
    pd.testing.assert_frame_equal(shared.strains, alone.strains)


def test_a_scheduler_that_does_not_answer_is_an_input_error(monkeypatch):
    monkeypatch.setattr("fepost.spread._CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(fepost.InputError, match="no dask scheduler answers"):
            fepost.assess(DEMO, scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")
