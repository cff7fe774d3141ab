"""Learns the weights of learner.py by the cross-entropy method: python3 train.py [GENERATIONS]"""

import json
import sys
from pathlib import Path

import numpy as np

from jocad.envs import EvictionEnv
from learner import WEIGHTS, act

POPULATION, ELITE = 12, 3
VALIDATION_SEEDS = (100, 101, 102)


def hit_rate(env, weights, seed):
    observation, info = env.reset(seed=seed)
    hits, requests, is_over = 0, 0, False
    while not is_over:
        observation, reward, is_over, _, info = env.step(act(weights, observation))
        hits, requests = hits + reward, requests + info["requests"]
    return hits / requests


def train(env, generations):
    generator = np.random.default_rng(0)
    mean, spread = np.zeros(3), np.ones(3)
    for generation in range(generations + 1):
        score = np.mean([hit_rate(env, mean, seed) for seed in VALIDATION_SEEDS])
        print(f"generation {generation}: hit rate {score:.3f}, weights {mean.round(2)}")
        if generation == generations:
            return mean
        tried = generator.normal(mean, spread, (POPULATION, 3))
        # All of a generation meet the same requests, so luck does not choose among them.
        rates = [hit_rate(env, weights, generation) for weights in tried]
        elite = tried[np.argsort(rates, kind="stable")[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.5 / (generation + 1)


if __name__ == "__main__":
    with EvictionEnv(Path(__file__).with_name("learner.yaml"), reward="hits") as env:
        weights = train(env, int(sys.argv[1]) if len(sys.argv) > 1 else 6)
    WEIGHTS.write_text(json.dumps(weights.tolist()))
