# The example policies beside built-in ones: jocad run policies.yaml
replications: 5
duration: 4d
warmup: 2d
topology: { generate: ring, nodes: 4, storage: 100MB }
contents: { count: 100, size: 10MB }
requests: { rate: 400/h, zipf: 0.9 }
epochs: { every: 1h, fill: instant }
policies:
  - random-placement
  - ./epsilon_greedy.py
  - ./thompson.py
  - ./top_k.py
  - { policy: ./lru.js, name: my-lru }
  - lru
