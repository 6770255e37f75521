# yaml-language-server: $schema=../schemas/scenario.schema.json
# Every sensor reports once a minute for an hour, over a radio with interference and CSMA.
radio:
  model: sinr
protocol:
  name: ctp
energy:
  initial: 100000
traffic:
  pattern: collect
  interval: 1min
  broadcasts: 60
