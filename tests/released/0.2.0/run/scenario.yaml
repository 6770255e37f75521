version: 1
seed: 1
topology:
  generate: uniform
  nodes: 12
  width: 50
  height: 50
  range: 35
  range_sd: 0
  min_pdr: 0.1
  random_source: false
radio:
  model: sinr
  path_loss_exponent: 3
  shadowing_db: 4
  tx_power_dbm: 0
  noise_dbm: -106.987
  cca_dbm: -96.58
  fading_db: 2
  fading_time: 1min
  interference_floor_db: 10
  loss: 0
  latency: 1ms
  jitter: 0ms
  mac: csma
energy:
  model: cc2420
  initial: 100
  duty_cycle: 1
  charge: all
protocol:
  name: mebs
  threshold: 0
  reorder: random
  prune: safe
  reliable: true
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
  origins: all
  arrivals: poisson
  interval: 10s
  payload_bytes: 32
  until: broadcasts
  broadcasts: 12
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
faults:
  - {at: 40s, churn: {fraction: 0.3}, mtbf: 30s, mttr: 10s}
  - {at: 1min, mute: {relays: 1}, for: 10s, every: 30s, times: 2}
