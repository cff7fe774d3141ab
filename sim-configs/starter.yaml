# A jocad scenario. Simulate it with `jocad run`, or place once with `jocad solve`.
# Write units (200MB, 45Mbps, 20ms, 7d, 6/h); without one, a number means bytes, bit/s or seconds.
# Other files are found from this file's folder.
version: 1
seed: 1
replications: 3 # more replications narrow the 95% intervals
start: 3h # the clock's zero is a midnight
duration: 3d
warmup: 1d # simulated, but not measured

topology:
  generate: ring # or mesh, line, star, hex; or `file:`; or `nodes:` and `links:` written out
  nodes: 5 # with the base station
  storage: 500MB # per node; or 10% of the catalogue, or 25 contents
  access: 50Mbps # from a node to a user, per download
  link: 200Mbps # between neighbouring nodes
  uplink: 40Mbps # between each node and the base station
  backhaul: { bandwidth: 100Mbps, latency: 20ms } # from the origin to the base station

contents:
  count: 200
  size: { min: 5MB, max: 35MB } # or one size, or {median: 20MB, sigma: 1}

users:
  count: 50 # or come and go: `arrivals: 50/h` and `session: 1h`

requests: # to replay a file instead: {trace: requests.csv}; `jocad inspect FILE` helps
  ratePerUser: 6/h
  profile: evening # few requests at night, most in the evening; or flat
  zipf: 0.8
  ranking: home # a user keeps the tastes of its home cell; or cell, or global
  similarity: 0.5 # 1: all cells rank contents alike; 0: independently

mobility: # or {trace: moves.csv}
  model: markov # or random-waypoint, gauss-markov, manhattan, commuters, none
  dwell: 30min
  handover: resume # or restart, finish

transfers: shared # or dedicated (the paper's assumption), or pipelined

epochs: # when placement policies solve anew
  every: 1d
  at: '03:00'
  estimator: adaptive # learns how far back to look; or window, ewma, mobility-aware, oracle
  initial: empty # as reactive caches start; or expected, which is solved for the true demand

policies:
  - { policy: most-foa, delivery: neighbour-first } # a baseline, under the others' delivery rule
  - distributed
  - centralized
  - lru # this and the next are reactive: they cache what passes
  - w-tinylfu # or s3-fifo, sieve, arc, gdsf

# For `jocad sweep scenario.yaml --out results`:
# sweep:
#   topology.storage: [250MB, 500MB, 1GB, 2GB]
