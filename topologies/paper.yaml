# The paper's network: four edge nodes and the base station, all linked to each other.
version: 1
generate: mesh
nodes: 5
storage: 10GB
access: 10Mbps
link: 45Mbps
uplink: 10Mbps
backhaul: 60Mbps
