version: 1
scenario:
  topology: {nodes: 20, width: 50, height: 50}
  traffic: {broadcasts: 5, origins: all}
seeds: 2
baseline: {protocol: {name: flooding}}
vary:
  protocol: [{name: flooding}, {name: mpl}]
