# The baselines again, now allowed to fetch from neighbours. The first three keep their placement;
# guaranteed-greedy places for its delivery rule, so its placement changes too.
version: 1
title: Fetching from neighbours, or placing for them
topology:
  generate: mesh
  nodes: 5 # the base station is one of them
  storage: 10GB
  access: 10Mbps
  link: 45Mbps
  uplink: 10Mbps
  backhaul: 60Mbps
contents:
  count: 200
  size: { min: 100MB, max: 300MB }
demand: { zipf: 0.1, similarity: 0 }
policies:
  - greedy
  - most-foa
  - locally-optimal
  - guaranteed-greedy
  - { policy: greedy, delivery: neighbour-first, name: greedy-sharing }
  - { policy: most-foa, delivery: neighbour-first, name: most-foa-sharing }
  - { policy: locally-optimal, delivery: neighbour-first, name: locally-optimal-sharing }
  - { policy: guaranteed-greedy, delivery: neighbour-first, name: guaranteed-greedy-sharing }
  - centralized
sweep:
  topology.generate: [mesh, ring]
  seed: [1, 2, 3, 4, 5]
