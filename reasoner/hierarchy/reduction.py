"""From all subsumers to groups of equivalents and their direct links."""
# Compiled by mypyc.

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.packed.ticker import Ticker

TOP: Final = 0
BOTTOM: Final = 1


def reduce_subsumers(subsumers: list[vec[i64]]) -> tuple[list[list[int]], list[list[int]]]:
    """The groups, and the numbers of each group's parents. Group 0 is the top, 1 the bottom.

    `subsumers[i]` is transitively closed, but may leave out i itself and what is above the top.
    """
    count: i64 = len(subsumers)
    group_of = vec[i64]([-1] * len(subsumers))
    groups: list[list[int]] = [[TOP], [BOTTOM]]
    group_of[TOP], group_of[BOTTOM] = TOP, BOTTOM
    for universal in subsumers[TOP]:
        if group_of[universal] < 0:
            group_of[universal] = TOP
            groups[TOP].append(universal)
    # Of two comparable entities the lower has more subsumers, and equivalents have as many.
    height = vec[i64]([0] * len(subsumers))
    ticker = Ticker()
    for entity in range(count):
        ticker.tick(len(subsumers[entity]) >> 2)
        if group_of[entity] < 0 and BOTTOM in subsumers[entity]:
            group_of[entity] = BOTTOM
            groups[BOTTOM].append(entity)
        for above in subsumers[entity]:
            if group_of[above] != TOP and above != entity:
                height[entity] += 1
    for entity in range(count):
        if group_of[entity] < 0:
            group_of[entity] = len(groups)
            groups.append([entity])
            for above in subsumers[entity]:
                if group_of[above] < 0 and height[above] == height[entity]:
                    group_of[above] = group_of[entity]
                    groups[-1].append(above)
    # The order in which subsumers were found must not show in the result.
    for members in groups:
        if len(members) > 2:
            members[1:] = sorted(members[1:])
    return groups, _direct_links(subsumers, groups, group_of, height)


def _direct_links(
    subsumers: list[vec[i64]], groups: list[list[int]], group_of: vec[i64], height: vec[i64]
) -> list[list[int]]:
    parents: list[list[int]] = [[], []]
    ticker = Ticker()
    covered = vec[i64]([0] * len(groups))
    for group in range(2, i64(len(groups))):
        ticker.tick(len(subsumers[groups[group][0]]))
        direct: list[int] = []
        covered[group] = covered[TOP] = group
        while True:
            lowest: i64 = -1
            for above in subsumers[groups[group][0]]:
                if covered[group_of[above]] != group and (
                    lowest < 0 or height[above] > height[lowest]
                ):
                    lowest = above
            if lowest < 0:
                break
            direct.append(group_of[lowest])
            covered[group_of[lowest]] = group
            for above in subsumers[lowest]:
                covered[group_of[above]] = group
        direct.sort()
        parents.append(direct or [TOP])
    return parents
