# What movement does to placement: users carry their home's tastes around a hexagonal grid.
version: 1
title: Placement against dwell time
replications: 5
start: 3h
duration: 5d
warmup: 2d
topology:
  generate: hex
  nodes: 13
  storage: 600MB
  access: { bandwidth: 50Mbps, latency: 5ms }
  link: { bandwidth: 100Mbps, latency: 1ms }
  uplink: { bandwidth: 40Mbps, latency: 2ms }
  backhaul: { bandwidth: 200Mbps, latency: 20ms }
contents:
  count: 400
  size: { min: 5MB, max: 35MB }
users:
  arrivals: 120/h
  session: 1h
requests:
  ratePerUser: 8/h
  profile: evening
  zipf: 1
  ranking: home
mobility:
  model: markov
  dwell: 30min
  handoverDelay: 50ms
epochs: { every: 1d, at: '03:00' }
policies:
  - { policy: distributed, estimator: home, name: home }
  - { policy: distributed, estimator: window, name: window }
  - { policy: distributed, estimator: mobility-aware, name: mobility-aware }
  - { policy: distributed, estimator: oracle, name: oracle }
  - lru
sweep:
  mobility.dwell: [30s, 2min, 10min, 30min, 2h, 8h]
