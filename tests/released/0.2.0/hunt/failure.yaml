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
  until: broadcasts
  broadcasts: 24
  coverage: 1
  deadline: 50s
checks:
  backbone: true
  min_pdr: 0.5
  progress: true
  recovery: 50s
  on_violation: stop
  twin: false
planner:
  rooted: true
faults:
  - {at: 9627ms, duplicate: 0.6, for: 4868ms}
  - {at: 12578ms, crash: ["32", "81", "60", "130", "296", "2", "188", "259", "152", "16", "68", "164", "229", "283", "110", "231", "298", "66", "141", "30", "117", "10", "280", "65", "91", "250", "45", "14", "175", "271", "132", "233", "80", "238", "106", "104", "37", "82", "192", "196", "36", "145", "147", "61", "158", "97", "118", "25", "234", "170", "115", "31", "177", "72", "163", "150", "208", "23", "195", "96", "21", "9", "278", "3", "79", "77", "241", "178", "40", "155", "124", "236", "186", "210", "43", "221", "47", "78", "7", "224", "263", "146", "70"], for: 16636ms}
  - {at: 55925ms, loss: 0.61, for: 6968ms}
  - {at: 81145ms, split: {y: 157.7}, for: 18304ms}
  - {at: 90075ms, clock: {relays: 1}, drift: -0.066, for: 24620ms}
