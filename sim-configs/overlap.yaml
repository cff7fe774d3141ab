# What do overlapping cells gain, and how much of it is left when users move?
# docs/guide-mobility.md goes through it.
version: 1
title: Overlapping cells, from standing to driving
replications: 5
duration: 6h
transfers: pipelined

topology:
  generate: hex
  nodes: 17
  spacing: 120m
  storage: 400MB
  baseStationStorage: 0
  access:
    rates:
      - { within: 50m, bandwidth: 80Mbps }
      - { within: 100m, bandwidth: 40Mbps }
      - { within: 150m, bandwidth: 16Mbps }
  uplink: 8Mbps
  backhaul: 200Mbps

contents: { count: 500, size: 10MB }
users: { count: 60 }
requests: { ratePerUser: 10/h, zipf: 0.9 }
mobility: { model: random-waypoint, speed: 1.4m/s, handoverDelay: 50ms }

policies:
  - { policy: distributed, delivery: vertical, name: nearest }
  - { policy: most-foa, association: holder, name: same-everywhere }
  - { policy: distributed, delivery: vertical, association: holder, name: overlap }

sweep: { mobility.speed: [0m/s, 1.4m/s, 5m/s, 14m/s] }
