# This protocol against ctp, on the same ten networks.
scenario:
  energy: {initial: 20000}
  traffic: {pattern: collect, until: first-death}
seeds: 10
baseline: {protocol: {name: ctp}}
vary:
  protocol: [{name: ctp}, {name: sample, assembly: bin/Sample.dll}]
