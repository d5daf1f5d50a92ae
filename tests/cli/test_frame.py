"""What all commands share: help, messages, exit statuses, limits and progress."""

import os
import pty
import re
import signal
import subprocess
import sys
from argparse import ArgumentTypeError
from contextlib import suppress
from subprocess import PIPE

import pytest

from endpoint.cli import options
from endpoint.cli.commands import COMMANDS
from endpoint.cli.omissions import omission_lines
from reasoner.owl import Omission
from tests.support import ROOT, eremite

PROBE = [sys.executable, "-m", "tests.cli.probe"]


def probe(*arguments, **streams):
    streams = {"stdout": PIPE, "stderr": PIPE, **streams}
    return subprocess.run([*PROBE, *arguments], cwd=ROOT, text=True, timeout=60, **streams)


def test_the_overview_lists_every_command():
    result = eremite("--help")
    assert result.returncode == 0
    assert re.findall(r"^  ([a-z]+)  ", result.stdout, re.MULTILINE) == list(COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_of_a_command_has_an_example(command):
    result = eremite(command, "--help")
    assert (result.returncode, result.stderr) == (0, "")
    assert f"eremite {command}" in result.stdout.partition("examples:")[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "usage: eremite COMMAND"),
        (["consistant"], "Did you mean consistent?"),
        (["consistent"], "required: FILE"),
        (["consistent", "a.owl", "--fast"], "unrecognized arguments: --fast"),
        (["consistent", "a.owl", "--timeout", "nan"], "not a positive number of seconds"),
        (["consistent", "a.owl", "--max-memory", "lots"], "not a size such as 500M"),
        (["consistent", "a.owl", "--disable", "magic"], "'magic' is not one of saturation"),
    ],
)
def test_bad_usage(arguments, message):
    result = eremite(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_options_may_stand_between_files():
    statement = "print(call.arguments.files, call.arguments.disable)"
    result = probe(statement, "a", "--disable", "saturation", "b", "--disable=counting", "-")
    assert result.stdout == "['a', 'b', '-'] ['saturation', 'counting']\n"


@pytest.mark.parametrize(
    ("text", "megabytes"), [("500", 500), ("500m", 500), ("1.5GB", 1536), ("2GiB", 2048)]
)
def test_sizes(text, megabytes):
    assert options.size(text) == megabytes << 20


@pytest.mark.parametrize("text", ["", "G", "0", "-1M", "500B", "inf", "4 gigs"])
def test_bad_sizes(text):
    with pytest.raises(ArgumentTypeError):
        options.size(text)


@pytest.mark.parametrize(
    ("statement", "status", "message"),
    [
        ("raise InputError('no such prefix', 'a.ttl', 3)", 2, "a.ttl, line 3: no such prefix"),
        ("raise InputError('\\x1b[2J')", 2, "\\x1b[2J"),
        ("open('absent.owl')", 2, "absent.owl: No such file"),
        ("raise InconsistentOntologyError", 1, "inconsistent"),
        ("raise MemoryError", 3, "no more memory"),
        ("def f(): return list(map(lambda _: f(), [0]))\nf()", 2, "nested too deeply"),
        ("1 / 0", 70, "ZeroDivisionError"),
    ],
)
def test_a_failure_is_a_message_and_a_status(statement, status, message):
    result = probe(statement)
    assert (result.returncode, result.stdout) == (status, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("statement", ["while True: current_budget().check()", "time.sleep(50)"])
def test_the_time_limit_stops_work_whether_it_checks_or_not(statement):
    result = probe(statement, "--timeout", "0.1")
    assert (result.returncode, result.stderr) == (
        3,
        "eremite: the time limit of 0.1 s was reached\n",
    )


def test_the_memory_limit():
    result = probe("block = b'x' * (80 << 20); time.sleep(50)", "--max-memory", "60M")
    assert result.returncode == 3
    assert "memory limit of 60 MB" in result.stderr


def start(statement):
    def restore_interrupt():  # A shell ignores it in background jobs.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    streams = {"stdout": PIPE, "stderr": PIPE}
    return subprocess.Popen([*PROBE, statement], cwd=ROOT, preexec_fn=restore_interrupt, **streams)


def test_an_interrupt():
    with start("print('ready', flush=True); time.sleep(50)") as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"eremite: interrupted\n")


def test_a_reader_that_leaves_early_causes_no_message():
    with start("while True: call.console.print('line')") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")
def test_results_that_cannot_be_written_are_an_error():
    with open("/dev/full", "w") as full:
        result = probe("call.console.print('line')", stdout=full)
    assert result.returncode == 2
    assert "No space left" in result.stderr


WORK = (
    "b = current_budget(); b.begin('tableau', 8); b.advance(2); b.count('tests', 5); time.sleep(1)"
)


def test_progress_is_shown_on_a_terminal_and_then_erased():
    reader, terminal = pty.openpty()
    result = probe(WORK, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(reader, 4096):
            shown += chunk
    os.close(reader)
    assert result.returncode == 0
    assert b"tableau  [#####...............]  2 of 8" in shown
    assert shown.endswith(b"\r\x1b[K")


def test_a_pipe_gets_statistics_and_no_progress():
    result = probe(WORK, "--stats", "--timeout", "50")
    assert re.match(r"tableau +\d+\.\d{3} s\ntests +5\nbranches +0\ncache hits +0\n", result.stderr)


def test_the_summary_of_omissions_is_short_and_the_verbose_one_complete():
    omissions = [Omission(f"reason {n}", f"item {i}", "a.ttl") for n in range(9) for i in range(n)]
    short = list(omission_lines(omissions, verbose=False))
    assert short[0].startswith("warning: 36 items were set aside")
    assert short[1] == "  8 × reason 8: item 0, ..."
    assert short[6:] == ["  6 for other reasons"]
    assert sum("a.ttl: item" in line for line in omission_lines(omissions, verbose=True)) == 36
