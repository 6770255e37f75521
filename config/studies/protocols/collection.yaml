# Readings from every sensor of the default network, until the first sensor dies.
version: 1
title: Collection, by lifetime
scenario:
  traffic: {pattern: collect, interval: 1min, until: first-death}
seeds: 5
baseline: {protocol: {name: ctp}}
vary:
  charge:
    free-control: {energy: {charge: payload, initial: 20000}}
    paid-control: {energy: {charge: all, initial: 100000}}
  protocol:
    - {name: ctp}
    - {name: wan}
    - {name: emcds}
    - {name: mebs}
    - {name: mebs, reorder: energy, threshold: 0.9}
    - {name: balanced}
