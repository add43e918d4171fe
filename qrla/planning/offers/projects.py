"""Which investments to make, where each is paid once and serves several items.

Projects that serve the same items compete, since an item takes one offer. That is the facility
location problem, which is searched here by branch and bound.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices

_EFFORT = 100_000  # projects weighed in a group, a few seconds; then the first branch alone counts


class Project(NamedTuple):
    number: int
    items: Indices
    costs: Floats  # of each of those items a year, with the project
    charge: float  # the interest on its investment

    def gains(self, least: Floats) -> Floats:
        """For each of its items, against the least that the item costs without it."""
        return np.fmax(least[self.items] - self.costs, 0.0)

    def net(self, least: Floats) -> float:
        return float(self.gains(least).sum()) - self.charge


class _Pick(NamedTuple):
    saving: float
    numbers: list[int]


def worth_taking(projects: Sequence[Project], least: Floats) -> tuple[list[int], bool]:
    """The numbers of those that save the most together, and whether the search was complete."""
    taken, complete, search = [], True, _Search(least.copy())
    for group in search.rivals(projects):
        search.effort = 0
        taken += search.best(group).numbers
        complete &= search.effort <= _EFFORT
    return taken, complete


class _Search:
    def __init__(self, least: Floats) -> None:
        self.least = least  # with the projects that are taken on the present branch
        self.effort = 0

    def rivals(self, projects: Sequence[Project]) -> list[list[Project]]:
        """Those that still repay, in groups that share no item, the widest of each first."""
        self.effort += len(projects)
        nets = {project.number: project.net(self.least) for project in projects}
        paying = [project for project in projects if nets[project.number] > 0]
        groups: dict[int, list[Project]] = {}
        group_of = np.full(self.least.size if paying else 0, -1)
        for project in paying:
            met = [at for at in np.unique(group_of[project.items]).tolist() if at >= 0]
            home = met[0] if met else project.number
            joining = [project, *(other for at in met[1:] for other in groups.pop(at))]
            groups.setdefault(home, []).extend(joining)
            for member in joining:
                group_of[member.items] = home
        return [
            sorted(group, key=lambda project: (-project.items.size, -nets[project.number]))
            for group in groups.values()
        ]

    def best(self, group: list[Project]) -> _Pick:
        """Take the first or leave it out, until the rest falls apart."""
        best, groups = _Pick(0.0, []), [group]
        while len(groups) == 1:
            first, *rest = groups[0]
            best = max(best, self._taking(first, rest), key=lambda pick: pick.saving)
            if not rest or self.effort > _EFFORT or self._repays_anyway(first, rest):
                return best
            groups = self.rivals(rest)
        return max(best, self._all(groups), key=lambda pick: pick.saving)

    def _all(self, groups: list[list[Project]]) -> _Pick:
        picks = [self.best(group) for group in groups]
        return _Pick(sum(p.saving for p in picks), [n for p in picks for n in p.numbers])

    def _taking(self, project: Project, rest: list[Project]) -> _Pick:
        net, before = project.net(self.least), self.least[project.items]
        self.least[project.items] = np.fmin(before, project.costs)
        more = self._all(self.rivals(rest))
        self.least[project.items] = before
        return _Pick(net + more.saving, [project.number, *more.numbers])

    def _repays_anyway(self, project: Project, rest: list[Project]) -> bool:
        """Even if all of its rivals are taken."""
        least = self.least.copy()
        for rival in rest:
            least[rival.items] = np.fmin(least[rival.items], rival.costs)
        return project.net(least) >= 0
