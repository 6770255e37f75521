# Broadcasts from any sensor, under CSMA and shadowing, with batteries that last.
version: 1
title: Broadcasts from any origin
scenario:
  radio: {model: log-normal, mac: csma}
  energy: {charge: all, initial: 10000000}
  traffic: {origins: all, broadcasts: 500}
seeds: 3
baseline: {protocol: {name: flooding, jitter: 100ms}}
vary:
  protocol:
    - {name: flooding, jitter: 100ms}
    - {name: counter}
    - {name: mpl}
    - {name: mebs}
    - {name: mebs, reliable: true}
    - {name: balanced, reliable: true}
