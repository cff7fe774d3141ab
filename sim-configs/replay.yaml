# Replays the sample traces. Without a `demand`, caches start empty and learn at the first epoch.
version: 1
title: Two days from the sample traces
warmup: 1d
topology: ../topologies/campus.yaml
requests: ../traces/requests.csv
mobility: { trace: ../traces/mobility.csv, handoverDelay: 50ms }
epochs: { every: 12h, at: '12:00', estimator: adaptive }
policies: [none, { policy: most-foa, delivery: neighbour-first }, centralized, lru, w-tinylfu]
