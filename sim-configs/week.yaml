# A week of a small network: users arrive, move and leave, and each night the nodes place anew.
version: 1
title: A week on five nodes
replications: 5
start: 3h # at an epoch, so that each one has a whole day to learn from
duration: 7d
warmup: 1d
topology: ../topologies/campus.yaml
contents:
  count: 300
  size: { min: 5MB, max: 35MB }
users:
  arrivals: 40/h
  session: 1h
requests:
  ratePerUser: 8/h
  profile: evening
  zipf: 0.8
  ranking: home
  similarity: 0.5
mobility:
  model: markov
  dwell: 30min
  returnHome: 0.3
  handoverDelay: 50ms
epochs: { every: 1d, at: '03:00', estimator: adaptive, initial: empty }
policies: # all start empty and share one delivery rule
  - { policy: most-foa, delivery: neighbour-first }
  - w-tinylfu
  - distributed
  - centralized
