# wsnemu run cells/2.yaml --seed SEED
version: 1
topology:
  generate: uniform
  nodes: 20
  width: 50
  height: 50
  range: 35
  range_sd: 0
  min_pdr: 0.1
  random_source: false
radio:
  model: unit-disk
  loss: 0
  latency: 1ms
  jitter: 0ms
  mac: ideal
energy:
  model: unit
  initial: 1000
  transmit: 4
  receive: 1
  charge: payload
protocol:
  name: mpl
  proactive: true
  data_k: 1
  data_expirations: 3
  control_imax: 5min
  control_k: 1
  control_expirations: 10
  seed_lifetime: 30min
  buffer: 8
traffic:
  pattern: broadcast
  origins: all
  arrivals: periodic
  interval: 10s
  payload_bytes: 32
  until: broadcasts
  broadcasts: 5
  coverage: 1
  deadline: 50s
checks:
  backbone: true
  min_pdr: 0.5
  progress: true
  recovery: 50s
  on_violation: record
  twin: true
planner:
  rooted: true
faults: []
