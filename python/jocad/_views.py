"""What users' code is given.

Nodes, their cells and contents are indexes from 0, sizes are bytes, and times are seconds.
"""

from __future__ import annotations

from array import array
from collections import OrderedDict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from typing import Any, NamedTuple, overload

from ._channel import Channel, Message

Row = tuple[int, int, float]


class Node(NamedTuple):
    id: str
    storage: int
    neighbours: list[int]


class Held(NamedTuple):
    """A content in a node's cache. Admission is the first use."""

    content: int
    size: int
    uses: int
    last_use: float


class Source(NamedTuple):
    """A node that can serve a request, with its delay on idle links. The origin is node -1."""

    node: int
    delay: float


class _View:
    def __repr__(self) -> str:
        members = (f"{name}={value!r}" for name, value in vars(self).items() if name[0] != "_")
        return f"{type(self).__name__}({', '.join(members)})"


class Rows(Sequence[Row]):
    """Rows of (cell or node, content, weight). numpy takes the `columns` without a copy."""

    def __init__(self, message: Message, name: str) -> None:
        self.columns: tuple[array[int], array[int], array[float]] = (
            message[f"{name}0"],
            message[f"{name}1"],
            message[f"{name}2"],
        )

    def __len__(self) -> int:
        return len(self.columns[0])

    def __iter__(self) -> Iterator[Row]:
        return zip(*self.columns)

    @overload
    def __getitem__(self, index: int) -> Row:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Row]:
        ...

    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        first, second, third = self.columns
        if isinstance(index, slice):
            return list(zip(first[index], second[index], third[index]))
        return first[index], second[index], third[index]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        return numpy.column_stack(self.columns).astype(dtype or float, copy=False)

    def __repr__(self) -> str:
        return f"Rows({self[:10]}{f' and {len(self) - 10} more' if len(self) > 10 else ''})"


class Context(_View):
    """What the constructor of a policy is given."""

    def __init__(self, message: Message, channel: Channel) -> None:
        self.nodes = [Node(n["id"], n["storage"], n["neighbours"]) for n in message["nodes"]]
        self.content_count: int = message["contentCount"]
        self.options: dict[str, Any] = message["options"]
        self.replication: int = message["replication"]
        self.seed: int = message["seed"]
        self._state = tuple(message["generator"][name] for name in ("s0", "s1", "s2", "c"))
        self._channel = channel

    def random(self) -> float:
        """Seeded, uniform on [0, 1), and the same stream as in JavaScript: Baagøe's Alea."""
        oldest, middle, newest, carry = self._state
        carry, fraction = divmod(2091639 * oldest + carry / 2**32, 1.0)
        self._state = (middle, newest, fraction, carry)
        return float(fraction)

    def content_id(self, content: int) -> str:
        return str(self._channel.query("contentId", content))


class Last(_View):
    """Of the requests that have completed since the call before, in the warm-up or not."""

    def __init__(self, message: Message) -> None:
        figures = message["last"]
        self.requests: int = figures["requests"]
        self.mean_delay: float | None = figures["meanDelay"]
        self.hit_rate: float | None = figures["hitRate"]
        self.total_backhaul_bytes: float = figures["totalBackhaulBytes"]
        self.hits = Rows(message, "hits")


class Problem(_View):
    """What `place` is given."""

    def __init__(self, message: Message, channel: Channel) -> None:
        self.time = float(message["time"])
        self.sizes: array[int] = message["sizes"]
        self.demand = Rows(message, "demand")
        held, ends = message["current"], list(accumulate(message["counts"], initial=0))
        self.current: list[list[int]] = [held[a:b].tolist() for a, b in zip(ends, ends[1:])]
        self.last = Last(message)
        self._channel = channel

    def sources(self, cell: int, content: int) -> list[Source]:
        """Who would serve the pair if it held the content, best first."""
        return [Source(**source) for source in self._channel.query("sources", cell, content)]

    def mean_delay(self, placement: Iterable[Iterable[int]]) -> float:
        """In the static model, for this demand; 0 without one."""
        return float(self._channel.query("meanDelay", placement))


class HeldList(Sequence[Held]):
    """What a node holds, least recently used first. Only its changes cross from the simulator."""

    def __init__(self) -> None:
        self._entries: OrderedDict[int, Held] = OrderedDict()
        self._list: list[Held] | None = None

    def _update(self, changes: Message) -> None:
        entries = self._entries
        self._list = None
        if changes["isNew"]:
            entries.clear()
        for content in changes["dropped"]:
            del entries[content]
        for content, size, uses, time in changes["used"]:
            entries[content] = Held(content, size, uses, float(time))
            entries.move_to_end(content)

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Held]:
        return iter(self._entries.values())

    def __reversed__(self) -> Iterator[Held]:
        return reversed(self._entries.values())

    @overload
    def __getitem__(self, index: int) -> Held:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Held]:
        ...

    def __getitem__(self, index: int | slice) -> Held | list[Held]:
        # Either end is read without listing the whole cache.
        if isinstance(index, slice):
            if index.start in (None, 0) and index.step is None and (index.stop or -1) > 0:
                return list(islice(self, index.stop))
        elif index in (0, -1) and self._entries:
            return next(iter(self) if index == 0 else reversed(self))
        if self._list is None:
            self._list = list(self)
        return self._list[index]

    def __repr__(self) -> str:
        return repr(list(self))


class Offer(_View):
    """What `evict` is given."""

    def __init__(self, message: Message, held: HeldList) -> None:
        held._update(message["held"])
        self.time = float(message["time"])
        self.node: int = message["node"]
        self.content: int = message["content"]
        self.size: int = message["size"]
        self.free: int = message["free"]
        self.held: Sequence[Held] = held


class Period(_View):
    """What `estimate` is given."""

    def __init__(self, message: Message) -> None:
        self.time = float(message["time"])
        self.counts = Rows(message, "counts")


class Lookup(_View):
    """What `route` is given."""

    def __init__(self, message: Message) -> None:
        self.time = float(message["time"])
        self.cell: int = message["cell"]
        self.content: int = message["content"]
        self.size: float = message["size"]
        self.sources = [Source(**source) for source in message["sources"]]
