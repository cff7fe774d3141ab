# The paper's network and demand, with links that transfers have to share.
version: 1
title: Placing for load on the paper's network
replications: 5
duration: 45d
warmup: 5d
topology: ../topologies/paper.yaml
contents:
  count: 200
  size: { min: 100MB, max: 300MB }
demand: { zipf: 0.1, similarity: 0 }
requests: { rate: 550/h } # centralized then fills its busiest link to 90%
transfers: shared
policies: [centralized, load-aware]
