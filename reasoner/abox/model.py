"""The stored model: one model of the whole ontology, which is the upper bound of what follows."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.abox.keys import Keys
from reasoner.abox.kinds import Kind, Kinds
from reasoner.abox.labels import Labels, SharedLabel
from reasoner.abox.lower import LowerBound
from reasoner.abox.proofs import SharedProofs
from reasoner.abox.values import Values
from reasoner.clauses.clausifier import Clauses
from reasoner.packed.numbers import Individual, Role
from reasoner.packed.paged import PagedArray, Partition
from reasoner.packed.sets import Bits
from reasoner.saturation.saturation import Saturation


@final
class Abstraction:
    """All that is learnt about data and depends on the clauses alone. Snapshots share it."""

    def __init__(self, clauses: Clauses, saturation: Saturation) -> None:
        self.labels: Final = Labels(clauses, saturation)
        self.values: Final = Values(clauses, saturation, self.labels)
        self.keys: Final = Keys(clauses, saturation, self.values)
        self.kinds: Final = Kinds(self.labels.empty)
        self.proofs: Final = SharedProofs()
        self.groups: Final[dict[tuple[Individual, ...], int]] = {}
        """The number of each set of individuals that has been said to be pairwise different."""


@final
class ExtraEdge:
    """An edge of the model between two named individuals, which is not asserted."""

    def __init__(self, role: Role, target: Individual, is_certain: bool) -> None:
        self.role = role
        self.target = target
        self.is_certain = is_certain


@final
class Cluster:
    """Individuals whose parts of the model depend on each other in ways that no kind describes.

    They may be merged, have further edges, or count each other's descendants. A test that
    disturbs one of them solves all of them again.
    """

    def __init__(self, era: i64) -> None:
        self.members = vec[Individual]()
        self.edges: Final[dict[Individual, list[ExtraEdge]]] = {}
        self.has_key_edge = False
        self.era = era
        """What the tableau found certain holds for as long as the model is of this era."""
        self.certain_labels: dict[Individual, SharedLabel] = {}
        self.certain_equals: dict[Individual, list[Individual]] = {}
        """For each member that was merged without a decision, all that are so equal to it."""


@final
class StoredModel:
    """A kind for each representative of the lower bound. It is immutable once none is pending.

    A *pending* individual has a label that its neighbours may rely on, but nothing has shown yet
    that a model has it.
    """

    def __init__(self, abstraction: Abstraction, lower: LowerBound) -> None:
        self.abstraction: Final = abstraction
        self.labels: Final = abstraction.labels
        self.lower: Final = lower
        self.equal = Partition()
        """The representatives that are one element in this model."""
        self.is_one_cluster = False
        """Whether nothing can be solved apart from the rest, as under a rule that joins any."""
        self.era: i64 = 0
        """The number of updates so far that deleted something."""
        self._kinds = PagedArray()
        self._counts = vec[i64]()
        self._pending: Final = PagedArray()
        self._cluster_numbers = PagedArray()
        self._clusters: dict[Individual, Cluster] = {}
        self._owns_clusters = True

    def over(self, lower: LowerBound) -> StoredModel:
        """A copy that is still to be brought up to date with another lower bound."""
        copy = StoredModel(self.abstraction, lower)
        copy.equal, copy.era = self.equal.copy(), self.era
        copy.is_one_cluster = self.is_one_cluster
        copy._kinds, copy._counts = self._kinds.copy(), self._counts[:]
        copy._cluster_numbers = self._cluster_numbers.copy()
        copy._clusters, copy._owns_clusters = self._clusters, False
        return copy

    def kind(self, individual: Individual) -> Kind:
        return self.abstraction.kinds.all[self._kinds.get(individual)]

    def label(self, individual: Individual) -> SharedLabel:
        return self.kind(individual).label

    def is_pending(self, individual: Individual) -> bool:
        return self._pending.get(individual) != 0

    def assign(self, individual: Individual, kind: Kind, is_pending: bool = False) -> None:
        while len(self._counts) <= kind.number:
            self._counts = append(self._counts, 0)
        self._counts[self._kinds.get(individual)] -= 1
        self._counts[kind.number] += 1
        self._kinds.set(individual, kind.number)
        self._pending.set(individual, 1 if is_pending else 0)

    def count(self, kind: Kind) -> i64:
        """How many representatives are of the kind."""
        return self._counts[kind.number] if 0 < kind.number < len(self._counts) else i64(0)

    def kinds(self) -> list[Kind]:
        """Those that some individual has."""
        kinds = self.abstraction.kinds.all
        return [kinds[i] for i in range(1, len(self._counts)) if self._counts[i] > 0]

    def of_kinds(self, kinds: list[Kind]) -> vec[Individual]:
        """The representatives that are of any of these kinds."""
        numbers = Bits()
        for kind in kinds:
            numbers.add(kind.number)
        return self._kinds.individuals_with(numbers) if kinds else vec[Individual]()

    def linking_to(self, individual: Individual) -> list[Kind]:
        """The kinds in use that link to a representative."""
        linking = self.abstraction.kinds.linking
        found: list[Kind] = []
        if linking:
            for member in self.lower.same.members(individual):
                found += [kind for kind in linking.get(member, []) if self.count(kind) > 0]
        return found

    def cluster(self, individual: Individual) -> Cluster | None:
        number = self._cluster_numbers.get(individual)
        return self._clusters[Individual(number)] if number != 0 else None

    def clusters(self) -> list[Cluster]:
        return list(self._clusters.values())

    def has_clusters(self) -> bool:
        return len(self._clusters) > 0

    def add_cluster(self, cluster: Cluster) -> None:
        """Its members must be in no other. It goes by the number of the first."""
        self._own_clusters()[cluster.members[0]] = cluster
        for member in cluster.members:
            self._cluster_numbers.set(member, cluster.members[0])

    def dissolve(self, cluster: Cluster) -> None:
        """Forget what held the members together, which leaves them pending."""
        del self._own_clusters()[cluster.members[0]]
        for member in cluster.members:
            self._cluster_numbers.set(member, 0)
            self._pending.set(member, 1)
            self.equal.split(member)

    def _own_clusters(self) -> dict[Individual, Cluster]:
        if not self._owns_clusters:
            self._clusters, self._owns_clusters = self._clusters.copy(), True
        return self._clusters
