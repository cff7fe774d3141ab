# Who caches what in a small network. Here the paper gives all links one bandwidth.
version: 1
title: Case study
topology:
  generate: mesh
  nodes: 4 # the base station is one of them
  storage: 600MB
  baseStationStorage: 1GB
  access: 10Mbps
  link: 45Mbps
  uplink: 45Mbps
  backhaul: 60Mbps
contents:
  count: 30
  size: { min: 50MB, max: 200MB }
demand: { zipf: 0.1, similarity: 0 }
policies:
  - locally-optimal
  - paper-distributed
  - paper-centralized
  - distributed
  - centralized
sweep:
  seed: [1, 2, 3, 4, 5]
