# Where should an operator put 320 GB: in its 32 cells, or at the 4 sites that aggregate them?
# docs/guide-network.md goes through it.
version: 1
title: Edge against aggregation caching
replications: 3
duration: 4d
warmup: 2d

topology:
  generate: tree
  tiers:
    - { name: core, storage: 0 }
    - { name: agg, fanOut: 4, storage: 40GB, link: { bandwidth: 200Mbps, latency: 5ms } }
    - { name: cell, fanOut: 8, storage: 5GB, link: { bandwidth: 500Mbps, latency: 1ms } }
  access: 100Mbps
  backhaul: { bandwidth: 400Mbps, latency: 30ms }

contents: { count: 5000, size: { min: 50MB, max: 150MB } }
users: { count: 800 }
# Each user keeps the tastes of its home cell wherever it goes.
requests: { ratePerUser: 1/h, zipf: 1.1, ranking: home, similarity: 0.3 }
mobility: { model: markov, dwell: 30min, returnHome: 0.3 }

policies:
  - { policy: lru, delivery: vertical, name: lru-everywhere }
  - { policy: lru, delivery: vertical, copies: down, name: lru-down }
  - { policy: lru, delivery: fastest, hops: 2, copies: edge, name: lru-siblings }
  - { policy: lru, delivery: hash, name: lru-hash }

sweep:
  topology.tiers.cell.storage: [0GB, 5GB, 10GB]
  topology.tiers.agg.storage: [0GB, 40GB, 80GB]
