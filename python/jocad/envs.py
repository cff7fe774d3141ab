"""Gymnasium environments over any scenario. The agent takes the place of its `policies`."""

from __future__ import annotations

import os
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._channel import Message
from ._simulator import PROTOCOL, Simulator, SimulatorError, find_command
from ._spaces import Box, Discrete, Env
from ._views import Context, HeldList, Last, Offer, Problem
from .agents import CANDIDATES, Eviction, Observation, observe_problem, placement_of

__all__ = ["EvictionEnv", "PlacementEnv", "SimulatorError"]

Info = dict[str, Any]
Step = tuple[Observation, float, bool, bool, Info]

# Sums and not means, so that an episode's return does not depend on where its steps fall.
REWARDS: dict[str, Callable[[Info], float]] = {
    "delay": lambda info: 0 - float(info["requests"] * (info["mean_delay"] or 0)),
    "hits": lambda info: round(float(info["requests"] * (info["hit_rate"] or 0))),
}


class _ScenarioEnv(Env):
    metadata = {"render_modes": []}
    _method: str

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        reward: str | Callable[[Info], float],
        set: Mapping[str, Any] | None,
        policy: Mapping[str, Any] | None,
    ) -> None:
        if isinstance(reward, str) and reward not in REWARDS:
            raise ValueError(f'reward must be "delay", "hits" or a function, not {reward!r}.')
        self._reward = REWARDS[reward] if isinstance(reward, str) else reward
        # A name that is no file may be an example's.
        path = Path(scenario)
        self._scenario = str(path.absolute() if path.exists() else path)
        self._command = find_command(path)
        self._set, self._policy = dict(set or {}), dict(policy or {})
        self._simulator = Simulator(self._command, self._scenario)
        self._next_replication = 0
        self._message: Message | None = None
        try:
            self._open(0)
        except BaseException:
            self.close()
            raise

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, Info]:
        """With a seed, replication 0 of the scenario with that `seed`; without, the next one."""
        super().reset(seed=seed)
        if seed is not None:
            self._set["seed"], self._next_replication = int(seed), 0
        replication = (options or {}).get("replication", self._next_replication)
        if not isinstance(replication, (int, np.integer)) or replication < 0:
            raise ValueError(f"A replication is a whole number from 0, not {replication!r}.")
        self._next_replication = int(replication) + 1
        self._open(int(replication))
        info = self._answer(None)
        if self._message is None:
            raise SimulatorError(f"The run ended without a decision. {self._hint()}")
        return self._observe(), info

    def close(self) -> None:
        self._message = None
        self._simulator.close()

    def _open(self, replication: int) -> None:
        self._message = None
        if not self._simulator.is_open:
            self._simulator = Simulator(self._command, self._scenario)
        reset = {"protocol": PROTOCOL, "method": self._method, "replication": replication}
        reply = self._simulator.exchange({**reset, "set": self._set, "policy": self._policy})
        self.context = Context(reply, self._simulator.channel)

    def _answer(self, answer: object) -> Info:
        """Runs the simulation on to the next decision, and gives the figures of that stretch."""
        self._message = None
        message = self._simulator.exchange({"answer": answer})
        last = Last(message)
        info = _info(message["time"], last.requests, last.mean_delay, last.hit_rate)
        info["total_backhaul_bytes"] = float(last.total_backhaul_bytes)
        if message["call"] == "end":
            info["figures"] = {_snake_case(k): v for k, v in message["figures"].items()}
        else:
            self._message = message
            self._take(message)
        return info

    def _step_with(self, info: Info) -> Step:
        is_over = self._message is None
        space = self.observation_space
        observation = np.zeros(space.shape, np.float32) if is_over else self._observe()
        return observation, float(self._reward(info)), is_over, False, info

    def _require_episode(self) -> None:
        if self._message is None:
            raise RuntimeError("No episode is under way. Call reset() first.")

    def _take(self, message: Message) -> None:
        raise NotImplementedError

    def _observe(self) -> Observation:
        raise NotImplementedError

    def _hint(self) -> str:
        raise NotImplementedError


class PlacementEnv(_ScenarioEnv):
    """One step for each epoch. An action is a score for each node and content.

    `set` changes keys of the scenario, as `--set` does, and `policy` holds the keys of the agent's
    entry in `policies`. `self.problem` is what a policy would be given now.
    """

    _method = "place"

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        *,
        reward: str | Callable[[Info], float] = "delay",
        contents: int | None = None,
        set: Mapping[str, Any] | None = None,
        policy: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(scenario, reward, set, policy)
        self.contents = contents or self.context.content_count
        self._is_limited = contents is not None
        shape = (len(self.context.nodes), self.contents)
        self.observation_space = Box(0, 1, (3, *shape), np.float32)
        self.action_space = Box(-1, 1, shape, np.float32)

    def step(self, action: Any) -> Step:
        self._require_episode()
        placement = placement_of(action, self.problem, self.context, self.contents)
        return self._step_with(self._answer(placement))

    def _take(self, message: Message) -> None:
        self.problem = Problem(message, self._simulator.channel)
        if len(self.problem.sizes) > self.contents and not self._is_limited:
            warnings.warn(f"The agent sees only {self.contents} contents. Raise `contents`.")

    def _observe(self) -> Observation:
        return observe_problem(self.problem, self.contents)

    def _hint(self) -> str:
        return 'Give the scenario a `demand`, or earlier epochs, like set={"epochs.every": "1h"}.'


class EvictionEnv(_ScenarioEnv):
    """One step for each eviction, at whichever node is next. An action is the row to drop.

    `set` and `policy` are as for `PlacementEnv`. `self.offer` is what a policy would be given now.
    """

    _method = "evict"

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        *,
        reward: str | Callable[[Info], float] = "delay",
        candidates: int = CANDIDATES,
        set: Mapping[str, Any] | None = None,
        policy: Mapping[str, Any] | None = None,
    ) -> None:
        if candidates < 1:
            raise ValueError("candidates must be 1 or more.")
        super().__init__(scenario, reward, set, policy)
        self.candidates = candidates
        self.observation_space = Box(0, 1, (candidates + 1, 4), np.float32)
        self.action_space = Discrete(candidates + 1)
        self._held: defaultdict[int, HeldList] = defaultdict(HeldList)

    def step(self, action: Any) -> Step:
        self._require_episode()
        self._eviction.choose(action)
        if self._eviction.is_decided:
            return self._step_with(self._answer(self._eviction.victims))
        return self._step_with(_info(self.offer.time))

    def _take(self, message: Message) -> None:
        self.offer = Offer(message, self._held[message["node"]])
        storage = self.context.nodes[self.offer.node].storage
        self._eviction = Eviction(self.offer, storage, self.candidates)

    def _observe(self) -> Observation:
        return self._eviction.observe()

    def _hint(self) -> str:
        return "No cache became full: give the nodes less storage, or the run more requests."


def _info(
    time: float, requests: int = 0, mean_delay: float | None = None, hit_rate: float | None = None
) -> Info:
    # Floats throughout: a vector environment takes an array's type from its first value.
    return {
        "time": float(time),
        "requests": requests,
        "mean_delay": None if mean_delay is None else float(mean_delay),
        "hit_rate": None if hit_rate is None else float(hit_rate),
        "total_backhaul_bytes": 0.0,
    }


def _snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)
