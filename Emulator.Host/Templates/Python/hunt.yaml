# A small network in which every broadcast must reach everyone, once a fault is 50 s past.
topology: {nodes: 30, width: 100, height: 100, range: 30}
energy: {initial: 100000}
protocol:
  command: [python3, self_pruning.py]
traffic: {broadcasts: 60}
checks: {delivery: 1.0}
hunt: {kinds: [crash, loss, duplicate, delay]}
