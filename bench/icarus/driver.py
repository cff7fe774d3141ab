"""Runs the tree of bench/icarus.js on Icarus.

Usage: driver.py CONTENTS HELD REQUESTS
Prints the hit rate, and the CPU seconds of the simulation alone.
"""
import sys
import time

import fnss
from icarus.execution import exec_experiment
from icarus.scenarios import IcnTopology, StationaryWorkload

contents, held, requests = map(int, sys.argv[1:])

tree = IcnTopology(fnss.k_ary_tree_topology(2, 4))
for node in list(tree):
    fnss.add_stack(tree, node, "router", {"cache_size": held})
    if tree.nodes[node]["depth"] == 4:
        tree.add_edge(node, f"users of {node}")
        fnss.add_stack(tree, f"users of {node}", "receiver")
tree.add_edge(0, "origin")
fnss.add_stack(tree, "origin", "source", {"contents": range(1, contents + 1)})
fnss.set_weights_constant(tree, 1)
fnss.set_delays_constant(tree, 2, "ms")
for link in tree.edges.values():
    link["type"] = "internal"

workload = StationaryWorkload(
    tree, contents, alpha=0.8, n_warmup=0, n_measured=requests, seed=1
)
collectors = {"CACHE_HIT_RATIO": {}, "LATENCY": {}}
started = time.process_time()
results = exec_experiment(
    tree, workload, {}, {"name": "LCE"}, {"name": "LRU"}, collectors
)
print(results["CACHE_HIT_RATIO"]["MEAN"], time.process_time() - started)
