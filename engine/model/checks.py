"""A check is data: every verdict and every output is a view of these."""

from collections.abc import Iterable
from dataclasses import dataclass

# Stands for a ratio with no capacity behind it; finite, so that it survives JSON and IFC.
UNBOUNDED = 999.0


@dataclass(frozen=True)
class Check:
    """Holds when demand <= capacity. Both are in `unit`, the unit an engineer would quote."""

    name: str
    clause: str
    demand: float
    capacity: float
    unit: str = ""
    combination: str = ""
    formula: str = ""

    @property
    def holds(self) -> bool:
        """False for NaN, so that a calculation gone wrong can never pass."""
        return bool(self.demand <= self.capacity * (1 + 1e-9))

    @property
    def ratio(self) -> float:
        if self.capacity > 0 and self.demand < UNBOUNDED * self.capacity:
            return max(float(self.demand / self.capacity), 0.0)
        return 0.0 if self.holds else UNBOUNDED


def governing(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst check of each name, in order of first appearance."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.ratio > worst[check.name].ratio:
            worst[check.name] = check
    return tuple(worst.values())
