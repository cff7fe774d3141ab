# `python3 train.py` writes weights.json, and `jocad run learner.yaml` tests it on this seed,
# which training never uses.
seed: 1000
replications: 20
duration: 2h
warmup: 20min
topology: { backhaul: 1Gbps, nodes: [{ id: bs, storage: 200MB, access: 1Gbps }] }
contents: { count: 500, size: { min: 2MB, max: 18MB } }
requests: { rate: 1000/h, zipf: 0.8 }
policies:
  - random
  - lru
  - gdsf
  - { policy: ./learner.py, files: weights.json }
  - belady
