"""Several jobs give the answers of one, whatever becomes of the children."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from reasoner import Budget, Options, Reasoner, jobs
from reasoner.errors import LimitError
from reasoner.owl import Class, SubClassOf
from tests.differential.generator import ALL_FLAVOURS, generate
from tests.support import ROOT, eremite

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(jobs, "_cores", lambda: 3)


@pytest.fixture
def eager(monkeypatch):
    for name in "TRIAL_SECONDS", "WORTHWHILE_SECONDS":
        monkeypatch.setattr(jobs, name, 0)
    monkeypatch.setattr(jobs, "_FEWEST_TRIALS", 1)


def slowly(number):
    time.sleep(0.01)
    return number, os.getpid()


def test_long_work_is_shared_out_and_comes_back_in_order():
    numbers, processes = zip(*jobs.run(slowly, 60, 8), strict=True)
    assert numbers == tuple(range(60))
    assert len(set(processes)) == 3


def test_work_that_lies_in_a_few_tasks_stays_in_one_process():
    with Budget() as budget:
        jobs.run(lambda number: number % 10 or time.sleep(0.05), 50, 2)
    assert budget.counts == {}


@pytest.mark.parametrize("flavour", ALL_FLAVOURS)
@pytest.mark.parametrize("disabled", [[], ["saturation"]])
def test_the_hierarchies_are_those_of_one_job(eager, flavour, disabled):
    options = Options(disabled=frozenset(disabled))
    with Budget(timeout=60) as budget:
        for seed in range(4):
            one, several = (Reasoner(generate(flavour, seed), options) for _ in range(2))
            for method in ["class_hierarchy", "object_property_hierarchy"] * one.is_consistent():
                expected = list(getattr(one, method)().links())
                assert list(getattr(several, method)(jobs=3).links()) == expected
    assert budget.counts["forked processes"] > 0


def test_an_ontology_that_needs_no_test_runs_as_one_job(eager):
    tree = [SubClassOf(Class(f"urn:c{n}"), Class(f"urn:c{n // 3}")) for n in range(1, 3000)]
    with Budget() as budget:
        assert Reasoner(tree).class_hierarchy(jobs=2) == Reasoner(tree).class_hierarchy()
    assert "forked processes" not in budget.counts


@pytest.mark.parametrize("end", [lambda: os.kill(os.getpid(), signal.SIGKILL), lambda: 1 / 0])
def test_a_child_that_fails_costs_no_answer(eager, end):
    parent = os.getpid()
    found = jobs.run(lambda number: slowly(number) if os.getpid() == parent else end(), 12, 2)
    assert found == [(number, parent) for number in range(12)]


def test_a_machine_that_allows_no_fork_gets_one_job(eager, monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert jobs.run(abs, 9, 2) == list(range(9))


def test_a_limit_ends_the_children(eager):
    parent, earlier = os.getpid(), set(psutil.Process().children())
    with pytest.raises(LimitError), Budget(timeout=1):
        jobs.run(lambda _: time.sleep(0.05 if os.getpid() == parent else 600), 12, 2)
    assert set(psutil.Process().children()) <= earlier


def test_a_child_does_not_outlive_its_parent():
    program = """if True:
        import os, time
        from reasoner import jobs

        jobs._cores, parent = lambda: 2, os.getpid()

        def task(number):
            if os.getpid() != parent:
                print("working", flush=True)
                time.sleep(60)
            time.sleep(0.02)

        jobs.run(task, 1000, 2)
    """
    with subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE) as run:
        assert run.stdout.readline() == b"working\n"
        run.kill()
        # The pipe ends only when the child has let go of it too.
        assert run.communicate(timeout=20)[0] == b""


@pytest.mark.parametrize("task", [[], ["--properties"]])
def test_the_command_line(task):
    one, two = (eremite("classify", ROOT / "queries/zoo.ttl", *task, "--jobs", n) for n in (1, 2))
    assert (two.returncode, two.stdout) == (0, one.stdout)
