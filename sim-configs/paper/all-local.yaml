# Every node has room for everything, which gives the least delay that any policy could have.
version: 1
title: Every request a local hit
topology:
  generate: mesh
  nodes: 5 # the base station is one of them
  storage: 60GB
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
sweep:
  topology.nodes: [2, 4, 5, 6, 8, 10]
  contents.count: [50, 100, 150, 200]
  seed: [1, 2, 3, 4, 5]
