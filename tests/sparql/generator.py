"""Random data and queries over a vocabulary so small that most patterns match."""

from random import Random

NODES = [":a", ":b", ":c", ":d"]
PREDICATES = [":p", ":q", ":r"]
LITERALS = ["1", "2", "-3", "2.5", '"x"', '"xy"', '"x"@en', "true"]
GRAPHS = [":g", ":a"]
VARIABLES = ["?x", "?y", "?z", "?w"]


class Generator:
    """A `tame` one avoids what Oxigraph 0.5 answers otherwise than the specification.

    It drops the duplicates of `|` and `!`, orders IRIs, and finds no empty path from a constant
    outside the graph. It binds the `?g` of GRAPH too early, and shares EXISTS values with MINUS.
    """

    def __init__(self, seed, tame=False):
        self.tame = tame
        self.random = Random(seed)
        self.pick = self.random.choice
        self.names = 0

    def some(self, make, least, most, separator=" "):
        return separator.join(make() for _ in range(self.random.randint(least, most)))

    def one(self, *makers):
        return self.pick(makers)()

    def fresh(self):
        self.names += 1
        return f"?n{self.names}"

    def data(self):
        def triple():
            return f"{self.pick(NODES)} {self.pick(PREDICATES)} {self.pick(NODES * 4 + LITERALS)} ."

        named = " ".join(f"{name} {{ {self.some(triple, 1, 8)} }}" for name in GRAPHS)
        return f"{self.some(triple, 8, 20)} {':a :s :b . :c :s :d .' * self.tame} {named}"

    def variable(self):
        return self.pick(VARIABLES)

    def path(self, depth):
        if not depth:
            return self.pick(PREDICATES)
        a, b = self.path(depth - 1), self.path(self.random.randrange(depth))
        other = "(!:p+)" if self.tame else "(!:p)"
        either = f"(({a}|{b})+)" if self.tame else f"({a}|{b})"
        return self.pick([f"({a}/{b})", either, f"(^{a})", f"({a}*)", f"({a}+)", f"({a}?)", other])

    def triple(self, paths=True):
        subject, object_ = self.pick(VARIABLES * 5 + NODES), self.pick(VARIABLES * 5 + NODES)
        verb = self.pick([*PREDICATES * 3, self.variable(), *[self.path(1), self.path(2)] * paths])
        return f"{subject} {verb} {object_} ."

    def value(self, depth):
        if not depth:
            return self.pick(VARIABLES * 4 + LITERALS + NODES)
        a, b = self.value(depth - 1), self.value(0)
        return self.one(
            lambda: f"({a} {self.pick('+-*')} {b})",
            lambda: f"{self.pick(['STR', 'LANG', 'DATATYPE', 'STRLEN', 'UCASE', 'ABS'])}({a})",
            lambda: f"{self.pick(['COALESCE', 'CONCAT', 'STRAFTER'])}({a}, {b})",
            lambda: f"IF({self.condition(depth - 1)}, {a}, {b})",
            lambda: a,
        )

    def condition(self, depth):
        a, b = self.value(self.random.randint(0, 1) if depth else 0), self.value(0)
        flat = [
            lambda: f"({a} {self.pick(['=', '!='])} {b})",
            lambda: f"({'+' * self.tame}{a} {self.pick(['<', '>='])} {b})",
            lambda: f"{self.pick(['', '!'])}BOUND({self.variable()})",
            lambda: f"{self.pick(['isIRI', 'isLiteral', 'isNumeric'])}({a})",
            lambda: f"sameTerm({a}, {b})",
            lambda: f"({self.variable()} {self.pick(['IN', 'NOT IN'])} ({b}, {self.pick(NODES)}))",
        ]
        nested = [
            lambda: f"({self.condition(depth - 1)} {self.pick(['&&', '||'])} {self.condition(0)})",
            lambda: f"(!({self.condition(depth - 1)}))",
            lambda: f"EXISTS {self.plain(depth - 1)}",
            lambda: f"NOT EXISTS {self.plain(depth - 1)}",
        ]
        return self.one(*flat, *nested * bool(depth))

    def values(self):
        names = self.random.sample(VARIABLES, self.random.randint(1, 2))

        def row():
            return f"({' '.join(self.pick([*NODES, 'UNDEF', '1']) for _ in names)})"

        return f"VALUES ({' '.join(names)}) {{ {self.some(row, 1, 3)} }}"

    def element(self, depth):
        inner, names = depth - 1, [*GRAPHS, "?g", "?g" if self.tame else self.variable()]
        flat = [
            self.triple,
            self.triple,
            self.values,
            lambda: f"FILTER({self.condition(depth)})",
            lambda: f"BIND({self.value(1)} AS {self.fresh()})",
        ]
        nested = [
            lambda: f"OPTIONAL {self.group(inner)}",
            lambda: f"OPTIONAL {self.group(inner)}",
            lambda: f"MINUS {self.group(inner)}",
            lambda: f"{self.group(inner)} UNION {self.group(inner)}",
            lambda: f"GRAPH {self.pick(names)} {self.plain(inner)}",
            lambda: f"{{ {self.select(inner)} }}",
            lambda: f"{{ BIND({self.value(0)} AS {self.variable()}) }}",
            lambda: self.group(inner),
        ]
        return self.one(*flat, *nested * bool(depth))

    def group(self, depth):
        first = self.triple() if self.random.random() < 0.8 else ""
        return f"{{ {first} {self.some(lambda: self.element(depth), 0, 2)} }}"

    def plain(self, depth):
        if not self.tame:
            return self.group(depth)
        triples = self.some(lambda: self.triple(paths=False), 1, 2)
        return f"{{ {triples} {self.pick(['', f'FILTER({self.condition(0)})'])} }}"

    def select(self, depth):
        where = self.group(depth)
        names = " ".join(self.random.sample(VARIABLES, self.random.randint(1, 3)))
        distinct = self.pick(["", "DISTINCT"])
        function = self.pick(["COUNT", "COUNT", "SUM"])
        argument = self.pick([*VARIABLES, "*"] if function == "COUNT" else VARIABLES)
        aggregate = f"({function}({distinct} {argument}) AS {self.fresh()})"
        return self.pick(
            [
                f"SELECT {distinct} * {where}",
                f"SELECT {distinct} {names} {where}",
                f"SELECT {names} {aggregate} {where} GROUP BY {names}",
                f"SELECT {aggregate} {where}",
            ]
        )

    def query(self):
        return self.select(2) if self.random.random() < 0.3 else f"SELECT * {self.group(2)}"
