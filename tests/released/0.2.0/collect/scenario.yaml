version: 1
seed: 1
topology:
  generate: uniform
  nodes: 8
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
  mac: lpl
  check_interval: 125ms
energy:
  model: cc2420
  initial: 100
  charge: all
protocol:
  name: ctp
  imax: 512s
  queue: 32
  max_transmissions: 32
  neighbours: 20
  switch_etx: 1.5
traffic:
  pattern: collect
  origins: all
  arrivals: periodic
  interval: 1min
  payload_bytes: 32
  until: broadcasts
  broadcasts: 4
  coverage: 1
  deadline: 5min
checks:
  backbone: true
  min_pdr: 0.5
  progress: true
  recovery: 50s
  on_violation: record
  twin: true
planner:
  rooted: true
faults:
  - {at: 0ms, join: ["5"], after: 70s}
