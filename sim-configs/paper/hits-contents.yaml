# The placements of contents.yaml, solved for `demand`, meet uniformly drawn requests.
version: 1
title: Hit rates against the number of contents
topology:
  generate: mesh
  nodes: 5 # the base station is one of them
  storage: 5GB
  access: 10Mbps
  link: 45Mbps
  uplink: 10Mbps
  backhaul: 60Mbps
contents:
  count: 200
  size: { min: 100MB, max: 300MB }
demand: { zipf: 0.1, similarity: 0 }
requests: { rate: 60/h, zipf: 0 }
duration: 7d
transfers: dedicated
policies:
  - greedy
  - most-foa
  - locally-optimal
  - guaranteed-greedy
  - paper-distributed
  - paper-centralized
  - distributed
  - centralized
sweep:
  topology.generate: [mesh, ring]
  contents.count: [50, 100, 150, 200]
  seed: [1, 2, 3, 4, 5]
