"""The environments' protocol, with or without Gymnasium. test/plugins/envs.test.js runs this."""

import importlib.util
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

from jocad._simulator import find_command
from jocad.envs import EvictionEnv, PlacementEnv, SimulatorError

RING = {
    "duration": "2h",
    "topology": {"generate": "ring", "nodes": 3, "storage": "100MB"},
    "contents": {"count": 40, "size": {"min": "5MB", "max": "35MB"}},
    "requests": {"rate": "200/h", "zipf": 0.8},
    "epochs": {"every": "20min"},
}

AGENT = """
from jocad.agents import EvictionAgent, PlacementAgent
class Policy({base}):
    def act(self, observation):
        return {action}
"""


def play(env, act, **reset):
    observation, info = env.reset(**reset)
    rewards, infos, is_over = [], [info], False
    while not is_over:
        assert observation in env.observation_space
        observation, reward, is_over, is_cut, info = env.step(act(observation))
        assert not is_cut
        rewards.append(reward)
        infos.append(info)
    return rewards, infos


class Environments(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.scenario = self.folder / "ring.json"
        self.scenario.write_text(json.dumps(RING))

    def open(self, kind, scenario=None, **settings):
        env = kind(scenario or self.scenario, **settings)
        self.addCleanup(env.close)
        return env

    def run_policy(self, policy, *values):
        """What `jocad run` gives."""
        flags = [part for value in values for part in ("--set", value)]
        command = [*find_command(self.scenario), "run", self.scenario, "--json", *flags]
        done = subprocess.run([*command, "--policy", policy], capture_output=True, check=True)
        return json.loads(done.stdout)["policies"][0]

    def test_steps_by_hand(self):
        """A megabyte takes 1 s from the node, and 3 s from the origin."""
        (self.folder / "requests.csv").write_text("time,content\n0,x\n10,y\n20,x\n130,y\n")
        node = {"id": "bs", "storage": "2MB", "access": "8Mbps"}
        keys = {
            "topology": {"backhaul": "4Mbps", "nodes": [node]},
            "contents": [{"id": "x", "size": "1MB"}, {"id": "y", "size": "2MB"}],
            "demand": {"bs": {"x": 1, "y": 4}},
            "requests": "requests.csv",
            "epochs": {"every": 100},
        }
        self.scenario.write_text(json.dumps(keys))
        env = self.open(PlacementEnv)
        self.assertEqual(env.reset()[0].tolist(), [[[0.25, 1]], [[0, 0]], [[0.5, 1]]])
        observation, reward, is_over, _, info = env.step([[1, 0.5]])
        self.assertEqual(observation.tolist(), [[[1, 0.5]], [[1, 0]], [[0.5, 1]]])
        self.assertEqual((reward, is_over), (-(1 + 6 + 1), False))
        figures = {"requests": 3, "mean_delay": 8 / 3, "hit_rate": 2 / 3}
        self.assertEqual(info, {"time": 100, "total_backhaul_bytes": 2e6, **figures})
        self.assertEqual(env.step([[-1, 1]])[1:3], (-2, True))

        env = self.open(EvictionEnv, candidates=2, reward="hits", set={"demand": None})
        # x arrived at 2 s, and y is offered at 14 s.
        once, age = np.log10([1 + 1, 1 + 12]) / 10
        expected = [[1, once, age, 0.5], [0, 0, 0, 0], [1, once, 0, 1]]
        np.testing.assert_allclose(env.reset()[0], expected, rtol=1e-6)
        self.assertEqual(env.step(2)[1], 1, "declining y keeps x for its second request")

    def test_always_dropping_the_first_row_is_lru(self):
        env = self.open(EvictionEnv, candidates=2)
        rewards, infos = play(env, lambda _: 0, seed=7)
        lru = self.run_policy("lru", "seed=7")
        requests, delay = lru["requests"]["mean"], lru["meanDelay"]["mean"]
        self.assertEqual(infos[-1]["figures"]["mean_delay"], delay)
        self.assertEqual(sum(info["requests"] for info in infos), requests)
        before = infos[0]["requests"] * infos[0]["mean_delay"]
        self.assertAlmostEqual(before - sum(rewards), requests * delay, 6)

    def test_an_agent_does_the_same_as_a_policy(self):
        for kind, base, action in [
            (PlacementEnv, "PlacementAgent", "observation[0] - 0.05"),
            (EvictionEnv, "EvictionAgent", "observation[:, 3].argmax()"),
        ]:
            (self.folder / "agent.py").write_text(AGENT.format(base=base, action=action))
            _, infos = play(self.open(kind), eval(f"lambda observation: {action}"), seed=5)
            policy = self.run_policy("agent.py", "seed=5")
            self.assertEqual(infos[-1]["figures"]["mean_delay"], policy["meanDelay"]["mean"])

    def test_seeds_and_replications(self):
        env = self.open(PlacementEnv, reward="hits")

        def rewards(**reset):
            return play(env, lambda observation: observation[0], **reset)[0]

        first, second, other = rewards(seed=1), rewards(), rewards(seed=2)
        self.assertEqual(len(first), 6)
        self.assertNotEqual(first, second)
        self.assertNotEqual(first, other)
        env.reset()
        env.step(env.action_space.sample())
        self.assertEqual(rewards(seed=1), first, "an episode can be left at any step")
        env.close()
        self.assertEqual(rewards(seed=1, options={"replication": 1}), second)

    def test_misuse_is_explained(self):
        with self.assertRaisesRegex(SimulatorError, 'Unknown key "colour"'):
            PlacementEnv(self.scenario, set={"colour": "red"})
        with self.assertRaisesRegex(SimulatorError, "absent.yaml"):
            PlacementEnv(self.folder / "absent.yaml")
        with self.assertRaisesRegex(SimulatorError, "No cache became full"):
            self.open(EvictionEnv, set={"topology.storage": "1TB"}).reset()
        for kind, wrong in [(PlacementEnv, np.zeros(5)), (EvictionEnv, 33), (EvictionEnv, 0.5)]:
            env = self.open(kind)
            with self.assertRaisesRegex(RuntimeError, "Call reset"):
                env.step(env.action_space.sample())
            env.reset()
            with self.assertRaisesRegex(ValueError, "An action must be"):
                env.step(wrong)
            self.assertIn(env.step(env.action_space.sample())[0], env.observation_space)

    @unittest.skipUnless(importlib.util.find_spec("gymnasium"), "Gymnasium is not installed")
    def test_check_env(self):
        import gymnasium
        from gymnasium.utils.env_checker import check_env

        for name in ("PlacementEnv", "EvictionEnv"):
            spec = gymnasium.envs.registration.EnvSpec(name, f"jocad.envs:{name}")
            with gymnasium.make(spec, scenario=self.scenario) as env:
                check_env(env.unwrapped)
