"""The answers of established reasoners, through `../shared/tools/peer`, cached by content."""

import hashlib
import io
import os
import re
import select
import signal
import subprocess
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from reasoner import owl
from reasoner.owl.vocabulary import RDF
from reasoner.syntax import functional
from tests.differential.facts import INCONSISTENT
from tests.differential.generator import shown
from tests.support import SHARED

PEERS = ("hermit", "konclude", "jfact", "openllet")
TASKS = ("classes", "properties", "types")

_JVM_START_SECONDS = 3
_POLL_SECONDS = 0.25
_FRUGAL_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
"""The optimising compiler would cost more than it saves on such small files."""
_TRIPLE = re.compile(r"<([^>]*)> <([^>]*)> <([^>]*)>")


def task_of(question):
    """The task whose output answers the question, or None if the peers print no such thing."""
    match question:
        case owl.SubClassOf():
            return "classes"
        case owl.SubObjectPropertyOf(owl.TOP_OBJECT_PROPERTY):
            return None
        case owl.SubObjectPropertyOf() | owl.SubDataPropertyOf():
            return "properties"
        case owl.ClassAssertion():
            return "types"
    return None


def can_do(peer, task):
    return (peer, task) != ("konclude", "properties")


def document(axioms):
    """The ontology in functional syntax, with every name declared."""
    own = [e for e in owl.signature(axioms) if not e.iri.startswith("http://www.w3.org/")]
    ontology = owl.Ontology([*map(owl.Declaration, own), *axioms], iri="http://example.org/random")
    text = io.StringIO()
    functional.write(ontology, text)
    return text.getvalue()


class Answer:
    """What a peer printed for one task."""

    def __init__(self, text):
        self._above, self._types = defaultdict(set), defaultdict(set)
        for subject, predicate, value in _TRIPLE.findall(text):
            (self._types if predicate == RDF + "type" else self._above)[subject].add(value)

    def confirmed(self, questions):
        """Those of the questions, all of this task, that it says are entailed."""
        if owl.OWL_NOTHING.iri in self._closure([owl.OWL_THING.iri]):
            return INCONSISTENT
        return frozenset(filter(self._holds, questions))

    def _holds(self, question):
        if isinstance(question, owl.ClassAssertion):
            return question.expression.iri in self._closure(self._types[question.individual.iri])
        above = self._closure([question.sub.iri])
        bottoms = owl.OWL_NOTHING, owl.BOTTOM_OBJECT_PROPERTY, owl.BOTTOM_DATA_PROPERTY
        return any(upper.iri in above for upper in (question.sup, *bottoms))

    def _closure(self, start):
        seen, todo = set(), [*start, owl.OWL_THING.iri]
        while todo:
            if (name := todo.pop()) not in seen:
                seen.add(name)
                todo += self._above[name]
        return seen


class Peers:
    """Asks for what the cache lacks. Several runs may share one cache.

    A peer's failure or time-out is cached too. Delete the `*.failed` files to try again.
    """

    def __init__(self, cache, limit):
        self._cache = cache.resolve()
        self._limit = limit

    def ask(self, peer, task, ontologies):
        """An `Answer` for each ontology, or None where the peer gave none."""
        sources = [self._saved(axioms) for axioms in ontologies]
        jobs = {source: source.with_suffix(f".{peer}.{task}.nt") for source in sources}
        while pending := {s: target for s, target in jobs.items() if not _is_settled(target)}:
            with TemporaryDirectory(dir=self._cache) as scratch:
                self._run(peer, task, pending, Path(scratch))
        return [Answer(jobs[s].read_text("utf-8")) if jobs[s].exists() else None for s in sources]

    def _saved(self, axioms):
        digest = hashlib.sha256(shown(axioms).encode()).hexdigest()
        path = self._cache / digest[:2] / f"{digest[2:20]}.ofn"
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            partial = path.with_suffix(f".{os.getpid()}")
            partial.write_text(document(axioms), "utf-8")
            partial.replace(path)
        return path

    def _run(self, peer, task, jobs, scratch):
        """Do the jobs in one process, as far as it gets. At least the first is then settled."""
        outputs = {source: scratch / f"{number}.nt" for number, source in enumerate(jobs)}
        files = [path for pair in outputs.items() for path in pair]
        start_up = 0 if peer == "konclude" else _JVM_START_SECONDS
        log = log_of([SHARED / "tools" / "peer", task, peer, *files], self._limit, start_up)
        if re.search("Could not find or load main class|FileNotFoundError", log):
            raise SystemExit(f"{peer} does not run. Try `../shared/tools/peer setup`.\n{log}")
        for source, target in jobs.items():
            complaint = re.search(rf"^{re.escape(str(source))}: (.*)", log, re.MULTILINE)
            if outputs[source].exists():
                outputs[source].replace(target)
            elif complaint:
                target.with_suffix(".failed").write_text(complaint[1])
            else:
                target.with_suffix(".failed").write_text(f"stalled or crashed:\n{log[-500:]}")
                return


def _is_settled(target):
    return target.exists() or target.with_suffix(".failed").exists()


def log_of(command, limit, start_up):
    """Standard error, up to the end or a stall. A peer prints a line there for each file.

    The limit counts processor time, so that a busy machine puts no false time-outs in the cache.
    """
    environment = {**os.environ, "JAVA_TOOL_OPTIONS": _FRUGAL_JVM}
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    log, allowed, used, idle = b"", limit + start_up, 0, 0
    with subprocess.Popen(command, env=environment, process_group=0, **streams) as process:
        try:
            while used < allowed and idle < limit:
                spoke = select.select([process.stderr], [], [], _POLL_SECONDS)[0]
                before, used = used, max(used, _processor_seconds(process.pid))
                idle = 0 if spoke or used > before else idle + _POLL_SECONDS
                if spoke:
                    if not (chunk := os.read(process.stderr.fileno(), 1 << 16)):
                        break
                    log += chunk
                    allowed = max(allowed, used + limit)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    return log.decode(errors="replace")


def _processor_seconds(pid):
    """Of the process and its children, both the running and the finished."""
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        return sum(sum(each.cpu_times()[:4]) for each in [parent, *parent.children()])
    return 0
