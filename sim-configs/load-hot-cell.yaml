# The network of load-paper.yaml, where one cell asks for six times as much as each other cell.
version: 1
title: Placing for load with a hot cell
replications: 5
duration: 45d
warmup: 5d
topology: ../topologies/paper.yaml
contents:
  count: 200
  size: { min: 100MB, max: 300MB }
demand: { zipf: 0.1, similarity: 0 }
users:
  count: 1000
  homes: { men-1: 6 }
requests: { rate: 640/h } # centralized then fills its busiest link to 90%
transfers: shared
policies: [centralized, load-aware]
