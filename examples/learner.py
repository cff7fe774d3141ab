"""Drops the content with the lowest score, which is linear in the environment's features."""

import json
from pathlib import Path

import numpy as np

from jocad.agents import EvictionAgent

WEIGHTS = Path(__file__).with_name("weights.json")


def act(weights, observation):
    """A row is [present, uses, age, size]. The last is the offered content, and may lose too."""
    scores = observation[:, 1:] @ weights
    return int(np.argmin(np.where(observation[:, 0] > 0, scores, np.inf)))


class Policy(EvictionAgent):
    def __init__(self, context):
        super().__init__(context)
        self.weights = np.array(json.loads(WEIGHTS.read_text()))

    def act(self, observation):
        return act(self.weights, observation)
