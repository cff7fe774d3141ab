# A made-up campus: four edge nodes in a ring around a base station.
version: 1
baseStation: bs
backhaul: { bandwidth: 100Mbps, latency: 20ms }
storage: 600MB
access: { bandwidth: 50Mbps, latency: 5ms, capacity: 200Mbps }
link: { bandwidth: 200Mbps, latency: 1ms }
uplink: { bandwidth: 40Mbps, latency: 2ms }
nodes:
  - { id: library, position: { x: 0, y: 500 } }
  - { id: labs, position: { x: 600, y: 550 } }
  - { id: halls, position: { x: 650, y: 0 } }
  - { id: station, position: { x: 50, y: 30 } }
  - { id: bs, position: { x: 320, y: 270 } }
links:
  - between: [library, labs]
  - between: [labs, halls]
  - between: [halls, station]
  - between: [station, library]
