version: 1
seed: 1
topology:
  generate: uniform
  nodes: 300
  width: 200
  height: 200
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
  name: mebs
  threshold: 0
  reorder: random
  prune: literal
  reliable: false
  tuning:
    max_jitter: 100ms
    jitter_per_neighbour: 4ms
    jitter_checks: 8
    checks_per_neighbour: 3
    probes: 24
    refresh_probes: 5
    use_signal_strength: true
    good_link: 0.6
    faint_link: 0.15
    weak_link_wait: 8
    nack_retries: 12
    max_nacks: 250
    election_timeout: 20000
    election_holdoff: 4
    repair_delay: 0.1
    repair_attempts: 8
    adopt_misses: 2
    keep_deliveries: 2
    history: 8
    max_copies: 3
    min_lease: 2
    max_lease: 64
traffic:
  pattern: broadcast
  origins: source
  arrivals: periodic
  interval: 10s
  payload_bytes: 32
  until: partition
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
