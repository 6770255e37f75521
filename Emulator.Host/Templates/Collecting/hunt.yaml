# A small network in which every reading must reach the source, once a fault is 50 s past.
topology: {nodes: 30, width: 100, height: 100, range: 30}
energy: {initial: 100000}
protocol:
  assembly: bin/Sample.dll
traffic: {pattern: collect, broadcasts: 60}
checks: {delivery: 1.0}
hunt: {kinds: [crash, loss, duplicate, delay]}
