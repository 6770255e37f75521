# The default network under this protocol. `wsnemu list scenario.yaml` shows its keys.
protocol:
  command: [python3, self_pruning.py]
