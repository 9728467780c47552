"""A real coordinator on loopback, reached by its API alone."""

import os
import re
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

import quadrille
import quadrille_command

TOKEN = "the-writers-token"
READ_TOKEN = "the-readers-token"


@contextmanager
def coordinator(folder, port=0, slots=1):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("QUADRILLE_")}
    with subprocess.Popen(
        [quadrille_command.path(), "coordinator", "--listen", f"http://127.0.0.1:{port}", "--slots", str(slots)],
        cwd=folder, stderr=subprocess.PIPE, text=True,
        env={**environment, "QUADRILLE_TOKEN": TOKEN, "QUADRILLE_READ_TOKEN": READ_TOKEN},
    ) as process:
        try:
            yield next(found[0] for line in process.stderr if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
        finally:
            process.terminate()


def lasting_port():
    """It is below those of outgoing connections, so that none takes it while the server is down."""
    for port in range(9000, 10000):
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
            return port


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with coordinator(tmp_path_factory.mktemp("server")) as address:
        yield address


def test_a_sweep_in_memory_runs_on_the_coordinator(url, capsys):
    definition = {"name": "far & away?", "instances": {"a": [[-1]], "b": {("u", "v"): -2}}, "grid": {"seed": [1, 2]}}
    sweep = quadrille.connect(url, TOKEN).submit(definition).wait()
    assert "4/4 done" in capsys.readouterr().err
    results = sweep.results("seed = 2")
    assert results[["instance", "objective"]].values.tolist() == [["a", -1], ["b", -2]]
    assert os.listdir() == []

    readers = quadrille.connect(url, READ_TOKEN).sweep(definition["name"])
    assert readers.solution(results.run_id[1]) == {"u": 1, "v": 1}
    with pytest.raises(quadrille.QuadrilleError, match="read-only"):
        readers.cancel()


def test_waiting_outlasts_a_restart_of_the_coordinator(tmp_path, monkeypatch, capsys):
    port = lasting_port()
    with ExitStack() as server:
        address = server.enter_context(coordinator(tmp_path, port, slots=0))
        sweep = quadrille.connect(address, TOKEN).submit({"name": "patient", "instances": [[[-1]]]})
        between_looks = iter([server.close, lambda: server.enter_context(coordinator(tmp_path, port))])
        pause = SimpleNamespace(sleep=lambda _: next(between_looks, lambda: time.sleep(0.1))())
        monkeypatch.setattr("quadrille._cluster.time", pause)
        assert sweep.wait().results().objective.tolist() == [-1]
    assert "Still waiting" in capsys.readouterr().err


def test_a_wrong_token_is_named(url):
    with pytest.raises(quadrille.QuadrilleError, match="token"):
        quadrille.connect(url, "not-the-right-token")
