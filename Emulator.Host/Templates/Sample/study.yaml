# This protocol against mebs, on the same ten networks.
seeds: 10
baseline: {protocol: {name: mebs}}
vary:
  protocol: [{name: mebs}, {name: sample, assembly: bin/Sample.dll}]
