# A problem small enough for exhaustive search.
version: 1
title: The solutions against the optimum
topology:
  generate: mesh
  nodes: 2 # the base station is one of them
  storage: 1GB
  access: 10Mbps
  link: 45Mbps
  uplink: 10Mbps
  backhaul: 60Mbps
contents:
  count: 15
  size: { min: 100MB, max: 300MB }
demand: { zipf: 0.1, similarity: 0 }
policies:
  - paper-distributed
  - paper-centralized
  - distributed
  - centralized
  - exhaustive
sweep:
  topology.storage: [1GB, 1.25GB, 1.5GB, 1.75GB, 2GB]
  seed: [1, 2, 3, 4, 5]
