"""What Covey gives the methods of a rule or a controller. Annotate `now` with one of these, and an editor completes it."""

import math
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]


class Context:
    """What every call is given."""

    id: str
    seconds: float
    """Since this robot's code was first asked in this run."""
    _section = "rule"
    _parameters: dict[str, Any]
    _records: dict[str, float]
    _draw: Callable[[], float]

    def parameter(self, name: str) -> Any:
        """A float or an array from the fleet file's `parameters`. The robot's own value takes the place of the fleet's."""
        if name not in self._parameters:
            raise LookupError(f"the fleet file has no '{name}' under {self._section}.parameters")
        value = self._parameters[name]
        return np.array(value, dtype=float) if isinstance(value, list) else float(value)

    def vector(self, name: str) -> Vector:
        """A parameter that must be a list of numbers."""
        return self._array(name, 1, "numbers")

    def matrix(self, name: str) -> Vector:
        """A parameter that must be a list of rows."""
        return self._array(name, 2, "rows")

    def _array(self, name: str, axes: int, items: str) -> Vector:
        value: Vector = self.parameter(name)
        if np.ndim(value) != axes:
            raise ValueError(f"'{name}' is no list of {items}")
        return value

    def random(self) -> float:
        """A new number from 0 to 1 at each call. A run's seed decides them."""
        return self._draw()

    def record(self, name: str, value: float) -> None:
        """Puts a number in the trial log, its exports and its plots. A robot may use up to 16 names."""
        if not isinstance(name, str) or not 0 < len(name) <= 40:
            raise ValueError("record takes a name of 1 to 40 characters")
        if math.isfinite(value):
            self._records[name] = float(value)
        if len(self._records) > 16:
            raise ValueError("record takes at most 16 names")


class Send(Context):
    """What `Rule.message` is given, before this robot's own update."""

    own: Vector
    partner: str
    is_initiator: bool

    def __init__(self, own: ArrayLike, partner: str, is_initiator: bool) -> None:
        self.own = np.array(own, dtype=float)
        self.partner = partner
        self.is_initiator = is_initiator


class Exchange(Send):
    """What `Rule.update` is given. At either end, i is this robot and j is its partner."""

    theirs: Vector
    """The partner's message, which by default is its estimate."""
    offset: Vector
    """The sensed x_j - x_i. It is zero in consensus, and where only bearings are sensed."""
    alpha: float
    """The step that the paper's law would take."""

    def __init__(
        self, own: ArrayLike, partner: str, is_initiator: bool, theirs: ArrayLike, offset: ArrayLike, alpha: float, weight: Any
    ) -> None:
        super().__init__(own, partner, is_initiator)
        self.theirs = np.array(theirs, dtype=float)
        self.offset = np.array(offset, dtype=float)
        self.alpha = float(alpha)
        self._weight = weight

    def weigh(self, v: ArrayLike) -> Vector:
        """A_ij v: by the link's weight, or by the bearing's projector."""
        weighed: Vector = np.array(self._weight, dtype=float).dot(v)
        return weighed


class Wake(Context):
    """What `Rule.partner` is given."""

    own: Vector
    candidates: list[str]
    drawn: str
    """The candidate that was drawn by the links' probabilities."""

    def __init__(self, own: ArrayLike, candidates: list[str], drawn: str) -> None:
        self.own = np.array(own, dtype=float)
        self.candidates = candidates
        self.drawn = drawn


def _optional(numbers: Optional[ArrayLike]) -> Optional[Vector]:
    return None if numbers is None else np.array(numbers, dtype=float)


class Neighbour:
    """Another robot, as it described itself this long ago."""

    def __init__(self, given: dict[str, Any]) -> None:
        self.id: str = given["id"]
        self.position: Vector = np.array(given["position"], dtype=float)
        self.age_seconds: float = given["age_seconds"]
        self.shared = _optional(given.get("shared"))


class Observation:
    """A robot or a landmark as it was sensed, this long ago, in the axes that the robot then had."""

    def __init__(self, given: dict[str, Any]) -> None:
        self.target: str = given["target"]
        self.age_seconds: float = given["age_seconds"]
        self.range_metres: Optional[float] = given.get("range_metres")
        self.bearing_radians: Optional[float] = given.get("bearing_radians")
        self.offset = _optional(given.get("offset"))


class Situation(Context):
    """What `Controller.velocity` is given. Places are in metres, in the fleet's frame."""

    position: Vector
    goal: Optional[Vector]
    heading_radians: float
    neighbours: list[Neighbour]
    """Nearest first."""
    observations: list[Observation]
    _section = "controller"
    _shared: Optional[list[float]] = None

    def __init__(
        self, position: ArrayLike, goal: Any, heading_radians: float, neighbours: list[Any], observations: list[Any]
    ) -> None:
        self.position = np.array(position, dtype=float)
        self.goal = _optional(goal)
        self.heading_radians = heading_radians
        self.neighbours = [Neighbour(each) for each in neighbours]
        self.observations = [Observation(each) for each in observations]

    def share(self, values: ArrayLike) -> None:
        """Sends up to 8 numbers with this robot's next exchanges."""
        numbers = np.array(values, dtype=float).ravel()
        if not 0 < numbers.size <= 8 or not np.linalg.norm(numbers) <= 1e12:
            raise ValueError("share takes 1 to 8 numbers below 1e12, and no NaN")
        self._shared = [float(each) for each in numbers]
