# This protocol against mebs, on the same five networks.
scenario:
  topology: {nodes: 100, width: 100, height: 100, range: 25}
  energy: {initial: 200}
seeds: 5
baseline: {protocol: {name: mebs}}
vary:
  protocol: [{name: mebs}, {name: "sample", command: [python3, self_pruning.py]}]
