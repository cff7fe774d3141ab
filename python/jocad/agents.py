"""Observations and actions, and base classes that make a policy of a trained agent.

The environments use the same code, so an agent meets in a run just what it was trained on.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._views import Context, Held, Offer, Problem

Observation = NDArray[np.float32]

CANDIDATES = 32
# Uses and ages are seen as log10(1 + x) / 10, so this many is 1.
MAX_COUNT = 1e10 - 1


def observe_problem(problem: Problem, contents: int) -> Observation:
    """Three planes of nodes by contents: demand, what is held, and size.

    Demand is a share of the largest weight. Size is a share of the largest size, and 0 for a
    content that is not known yet.
    """
    observation = np.zeros((3, len(problem.current), contents), np.float32)
    cell, content, weight = (np.asarray(column) for column in problem.demand.columns)
    seen = content < contents
    observation[0, cell[seen], content[seen]] = weight[seen] / weight.max(initial=0)
    for node, held in enumerate(problem.current):
        observation[1, node, [content for content in held if content < contents]] = 1
    sizes = np.asarray(problem.sizes)[:contents]
    observation[2, :, : len(sizes)] = sizes / sizes.max(initial=1)
    return observation


def placement_of(action: Any, problem: Problem, context: Context, contents: int) -> list[list[int]]:
    """Each node takes the contents whose score is above 0, best first, as far as they fit."""
    scores = np.asarray(action, float)
    shape = (len(context.nodes), contents)
    if scores.shape not in (shape, (shape[0] * contents,)) or np.isnan(scores).any():
        raise ValueError(f"An action must be numbers of shape {shape}, without NaN: {action!r}")
    placement = []
    for node, row in zip(context.nodes, scores.reshape(shape)[:, : len(problem.sizes)]):
        chosen, free = [], node.storage
        for content in np.argsort(-row, kind="stable")[: np.count_nonzero(row > 0)].tolist():
            if problem.sizes[content] <= free:
                chosen.append(content)
                free -= problem.sizes[content]
        placement.append(chosen)
    return placement


class Eviction:
    """The answer to one offer, chosen one victim at a time."""

    def __init__(self, offer: Offer, storage: int, candidates: int) -> None:
        self.victims: list[int] = []
        self.is_decided = False
        self._offer, self._storage, self._count = offer, storage, candidates
        self._room = offer.free
        self._others = iter(offer.held)
        self._candidates: list[Held] = list(islice(self._others, candidates))

    def observe(self) -> Observation:
        """A row for each of the least recently used contents, and a last one for the offered one.

        The columns are 1 (0 in a row without a content), uses, age, and size as a share of storage.
        """
        offer = self._offer
        rows = np.zeros((self._count + 1, 4))
        rows[-1] = 1, 1, 0, offer.size
        if self._candidates:
            _, sizes, uses, times = zip(*self._candidates)
            present = rows[: len(sizes)].T
            present[0], present[1], present[2], present[3] = 1, uses, times, sizes
            present[2] = offer.time - present[2]
        rows[:, 1:3] = np.log10(1 + rows[:, 1:3].clip(0, MAX_COUNT)) / 10
        rows[:, 3] /= self._storage
        return rows.astype(np.float32)

    def choose(self, action: Any) -> None:
        """The last row declines the offer, and an empty row stands for the first."""
        if np.ndim(action) != 0 or action not in range(self._count + 1):
            raise ValueError(f"An action must be a row from 0 to {self._count}, not {action!r}.")
        if action == self._count:
            self.victims, self.is_decided = [], True
            return
        victim = self._candidates.pop(int(action) if action < len(self._candidates) else 0)
        self._candidates.extend(islice(self._others, 1))
        self.victims.append(victim.content)
        self._room += victim.size
        self.is_decided = self._room >= self._offer.size


class _Agent:
    def __init__(self, context: Context) -> None:
        self.context = context

    def act(self, observation: Observation) -> Any:
        """What the environment's `step` would be given."""
        raise NotImplementedError("Define act(observation).")


class PlacementAgent(_Agent):
    """Derive your `Policy` from this to run an agent of `PlacementEnv`."""

    contents: int | None = None
    """As in training: `env.contents`. By default the size of this scenario's catalogue."""

    def place(self, problem: Problem) -> Sequence[Sequence[int]]:
        contents = self.contents or self.context.content_count
        action = self.act(observe_problem(problem, contents))
        return placement_of(action, problem, self.context, contents)


class EvictionAgent(_Agent):
    """Derive your `Policy` from this to run an agent of `EvictionEnv`."""

    candidates = CANDIDATES
    """As in training."""

    def evict(self, offer: Offer) -> Sequence[int]:
        eviction = Eviction(offer, self.context.nodes[offer.node].storage, self.candidates)
        while not eviction.is_decided:
            eviction.choose(self.act(eviction.observe()))
        return eviction.victims
