"""Gymnasium's classes where it is installed, and else the little of them that a loop needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np


class Env:
    metadata: dict[str, Any] = {"render_modes": []}
    observation_space: Any
    action_space: Any

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> Any:
        pass

    def close(self) -> None:
        pass

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Space:
    def __init__(self) -> None:
        self.seed()

    def seed(self, seed: int | None = None) -> None:
        self.np_random = np.random.default_rng(seed)

    def contains(self, value: Any) -> bool:
        raise NotImplementedError

    def __contains__(self, value: Any) -> bool:
        return self.contains(value)


class Box(_Space):
    def __init__(self, low: float, high: float, shape: tuple[int, ...], dtype: Any) -> None:
        super().__init__()
        self.low, self.high = np.full(shape, low, dtype), np.full(shape, high, dtype)
        self.shape, self.dtype = shape, np.dtype(dtype)

    def sample(self) -> Any:
        return self.np_random.uniform(self.low, self.high).astype(self.dtype)

    def contains(self, value: Any) -> bool:
        fits = np.shape(value) == self.shape
        return fits and bool(np.all((self.low <= value) & (value <= self.high)))


class Discrete(_Space):
    shape = ()

    def __init__(self, n: int) -> None:
        super().__init__()
        self.n = n

    def sample(self) -> int:
        return int(self.np_random.integers(self.n))

    def contains(self, value: Any) -> bool:
        return isinstance(value, (int, np.integer)) and 0 <= int(value) < self.n


if not TYPE_CHECKING:
    try:
        from gymnasium import Env  # noqa: F401, F811
        from gymnasium.spaces import Box, Discrete  # noqa: F401, F811
    except ModuleNotFoundError as error:
        if error.name != "gymnasium":
            raise
