"""A proof of a literal, read back from finished contexts.

Saturation records no reasons, since few questions ask for them. But a label lists its literals in
the order of their derivation, so the inferences that can have given one are easy to find again.
Only the common rules are read back, and a merge only roughly: a proof is a hint.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator

from reasoner.budget import current_budget
from reasoner.clauses.concepts import AT_LEAST, BOTTOM, CHOICE, DATA_AT_LEAST, TOP, Concepts
from reasoner.saturation.contexts import Context, Port

Fact = tuple[Context, int]
Premises = list[Fact]


class Proofs:
    """Finds proofs over the clauses of one terminology."""

    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts
        self._conjuncts: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for literal, concept in enumerate(concepts.table):
            if concept.is_used and len(concept.conjoined):
                pairs = list(concept.conjoined)
                for other, head in zip(pairs[::2], pairs[1::2], strict=True):
                    if literal < other:
                        self._conjuncts[head].append((literal, other))
        self._positions: dict[Context, dict[int, int]] = {}
        self._heads: dict[tuple[int, int], set[int]] = {}

    def literals(self, context: Context, literal: int) -> set[int] | None:
        """Those in a proof that the context has this one, or has no instance. None without one."""
        goal = context, BOTTOM if context.is_unsatisfiable else literal
        proved = self._prove(goal)
        if goal not in proved:
            return None
        used, todo = {goal}, [goal]
        while todo:
            new = set(proved[todo.pop()]) - used
            used |= new
            todo += new
        return {TOP, *(held for _, held in used)}

    def _prove(self, goal: Fact) -> dict[Fact, Premises]:
        """Search backward, one premise at a time: depth first in a context, breadth first between.

        A fact counts only after its premises do, so a cycle of contexts proves nothing.
        """
        proved: dict[Fact, Premises] = {}
        waiting: dict[Fact, list[tuple[Fact, Premises]]] = {goal: []}
        frontier = deque([goal])
        while frontier and goal not in proved:
            current_budget().check()
            wanted = frontier.popleft()
            inferences = [(wanted, premises) for premises in self._inferences(*wanted)]
            for fact, premises in inferences:  # It grows, as facts wake those that wait for them.
                if fact in proved:
                    continue
                missing = next((each for each in premises if each not in proved), None)
                if missing is None:
                    proved[fact] = premises
                    inferences += waiting[fact]
                    continue
                if missing not in waiting:
                    (frontier.appendleft if missing[0] is fact[0] else frontier.append)(missing)
                waiting.setdefault(missing, []).append((fact, premises))
        return proved

    def _inferences(self, context: Context, literal: int) -> Iterator[Premises]:
        if literal == TOP or literal in context.core:
            yield []
            return
        position = self._position_in(context)
        if literal not in position:
            clashes = (held for held in position if held ^ 1 in position and literal == BOTTOM)
            yield from ([(context, held), (context, held ^ 1)] for held in clashes)
            return
        earlier = dict.fromkeys(list(position)[: position[literal]])
        # Premises in the same label were derived earlier, so any one such inference will do.
        if premises := next(self._local(literal, earlier), None):
            yield [(context, premise) for premise in premises]
            return
        for port in context.links:
            if literal in port.returned and (edge := self._edge(context, port, earlier)):
                yield from ([(port.target, held), *edge] for held in self._senders(port, literal))

    def _local(self, literal: int, earlier: dict[int, None]) -> Iterator[Iterable[int]]:
        """The premises of the rules that stay inside a context."""
        yield from (pair for pair in self._conjuncts[literal] if earlier.keys() >= set(pair))
        for held in earlier:
            concept = self._concepts.table[held]
            has_edge = concept.kind in (AT_LEAST, DATA_AT_LEAST)
            domains = self._concepts.roles[concept.role].domains if has_edge else ()
            if literal in concept.implied or literal in domains:
                yield [held]
            elif concept.kind == CHOICE and literal in (BOTTOM, *concept.operands):
                denied = [other ^ 1 for other in concept.operands if other != literal]
                if earlier.keys() >= set(denied):
                    yield [held, *denied]

    def _edge(self, context: Context, port: Port, earlier: dict[int, None]) -> Premises:
        """The restrictions that call for the successor, and those that give it its core."""
        table, role = self._concepts.table, self._concepts.roles[port.role]
        core = {TOP, *port.target.core}
        causes = [
            held
            for held in context.at_leasts
            if held in earlier and role.is_under(table[held].role) and table[held].filler in core
        ]
        if causes:
            causes += [h for h in context.at_mosts if h in earlier and role.is_under(table[h].role)]
            causes += [
                h for h in context.universals if h in earlier and core & self._sent(h, port.role)
            ]
        return [(context, held) for held in causes]

    def _senders(self, port: Port, literal: int) -> list[int]:
        """The successor's literals that send this one back."""
        if literal == BOTTOM and port.target.is_unsatisfiable:
            return [BOTTOM]
        return [
            held for held in port.target.universals if literal in self._sent(held, port.role ^ 1)
        ]

    def _sent(self, universal: int, role: int) -> set[int]:
        """What the literal gives to a neighbour by this role."""
        if (universal, role) not in self._heads:
            clauses = list(self._concepts.table[universal].universals)
            pairs = zip(clauses[::2], clauses[1::2], strict=True)
            is_under = self._concepts.roles[role].is_under
            self._heads[universal, role] = {head for along, head in pairs if is_under(along)}
        return self._heads[universal, role]

    def _position_in(self, context: Context) -> dict[int, int]:
        if context not in self._positions:
            self._positions[context] = {held: i for i, held in enumerate(context.literals)}
        return self._positions[context]
