# What speed does to placement: the network of mobility.yaml, with users who move by position.
version: 1
title: Placement against speed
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
  model: random-waypoint
  speed: 1.4m/s
  handoverDelay: 50ms
epochs: { every: 1d, at: '03:00' }
policies:
  - { policy: distributed, estimator: home, name: home }
  - { policy: distributed, estimator: window, name: window }
  - { policy: distributed, estimator: mobility-aware, name: mobility-aware }
  - { policy: distributed, estimator: oracle, name: oracle }
  - lru
sweep:
  mobility.speed: [0m/s, 0.1m/s, 0.5m/s, 1.4m/s, 5m/s]
