"""Loading: triples a second from RDF to axioms, growth with size, and OBO against the OWL API.

Prints Markdown tables, in about two minutes. Each load runs in a fresh process.
"""

import argparse
import re
import sys
from pathlib import Path

from benchmarks.timing import PEER, SHARED, WORK, Run, figure, markdown, measure

LOAD = """
import sys, time
from reasoner import load
start = time.perf_counter()
ontology = load(*sys.argv[1:])
print(time.perf_counter() - start, len(ontology), flush=True)
__import__("os")._exit(0)
"""
CONVERT = """
import sys
from reasoner.syntax.loading import read_documents
from reasoner.syntax.rdf import write_quads
from reasoner.syntax.saving import atomic_output
from reasoner.syntax.syntaxes import syntax_of_path
(document,) = read_documents(sys.argv[1], imports="ignore")
quads = dict.fromkeys(document.quads())
with atomic_output(sys.argv[2]) as stream:
    write_quads(quads, stream, syntax_of_path(sys.argv[2]), document.prefixes)
"""
LUBM = SHARED / "lubm"
GO = SHARED / "ontologies" / "go.obo"


def succeeded(command: list[str | Path]) -> Run:
    run = measure(command, 300)
    if run.status != 0:
        sys.exit(f"failed on {command[-1]}: {run.output}")
    return run


def lubm(copies: int) -> Path:
    """One RDF/XML file with the university, as its generator wrote it, under several names."""
    target = WORK / f"lubm-{copies}.rdf"
    texts = [path.read_text() for path in sorted((LUBM / "data").iterdir())]
    with target.open("w") as stream:
        stream.write(texts[0].partition("</owl:Ontology>")[0] + "</owl:Ontology>")
        for copy in range(copies):
            for text in texts:
                body = text.partition("</owl:Ontology>")[2].rpartition("</rdf:RDF>")[0]
                stream.write(re.sub(r"University0\b", f"University{copy}", body))
        stream.write("</rdf:RDF>\n")
    return target


def in_syntax(source: Path, extension: str) -> Path:
    target = WORK / f"{source.stem}{extension}"
    if source.suffix != extension and not target.exists():
        succeeded([sys.executable, "-c", CONVERT, source, target])
    return source if source.suffix == extension else target


def load(files: list[Path], runs: int) -> tuple[float, int, int]:
    """The median seconds inside `load`, the number of axioms, and the peak in megabytes."""
    done = [succeeded([sys.executable, "-c", LOAD, *files]) for _ in range(runs)]
    seconds = sorted(float(run.output.split()[0]) for run in done)[runs // 2]
    return seconds, int(done[0].output.split()[1]), max(run.peak_bytes for run in done) >> 20


def rdf_table(copies: list[int], runs: int) -> str:
    inputs = [(f"LUBM × {n}", lubm(n), [LUBM / "univ-bench.owl"]) for n in copies]
    inputs.append(("galen-el", SHARED / "ontologies" / "galen-el.nt", []))
    rows = []
    for name, source, schema in inputs:
        with in_syntax(source, ".nt").open("rb") as lines:
            triples = sum(line.startswith((b"<", b"_")) for line in lines)
        for title, extension in (("Turtle", ".ttl"), ("RDF/XML", ".rdf"), ("N-Triples", ".nt")):
            seconds, axioms, peak = load([in_syntax(source, extension), *schema], runs)
            figures = f"{triples:,}", f"{axioms:,}", figure(seconds), f"{triples / seconds:,.0f}"
            rows.append([f"{name}, {title}", *figures, str(peak)])
    return markdown(["Document", "Triples", "Axioms", "Seconds", "Triples/s", "Peak MB"], rows)


def obo_table(runs: int) -> str:
    seconds, _, peak = load([GO], runs)
    peer = succeeded([PEER, "classes", "elk", GO, WORK / "go.elk.nt"])
    (theirs,) = re.findall(r"load ([\d.]+) s", peer.output)
    rows = [["Eremite", figure(seconds), str(peak)], ["OWL API", figure(float(theirs)), ""]]
    return markdown(["go.obo", "Seconds to load", "Peak MB"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--copies", type=int, nargs="+", default=[1, 10], help="of LUBM")
    parser.add_argument("--only", choices=["rdf", "obo"])
    arguments = parser.parse_args()
    WORK.mkdir(parents=True, exist_ok=True)
    if arguments.only != "obo":
        print(rdf_table(arguments.copies, arguments.runs), flush=True)
    if arguments.only != "rdf":
        print(obo_table(arguments.runs))


if __name__ == "__main__":
    main()
