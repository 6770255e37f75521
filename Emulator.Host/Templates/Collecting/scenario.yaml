# The default network under this protocol. `wsnemu list --assembly bin/Sample.dll` shows its keys.
protocol:
  assembly: bin/Sample.dll
energy: {initial: 100000}
traffic: {pattern: collect, broadcasts: 60}
