# Every protocol on the default network, under the paper's energy model, until the network parts.
version: 1
title: Protocols, with control frames free
scenario:
  energy: {charge: payload}
seeds: 20
baseline: {protocol: {name: mebs}}
vary:
  protocol:
    - {name: flooding}
    - {name: gossip}
    - {name: counter}
    - {name: trickle}
    - {name: mpl}
    - {name: static}
    - {name: mpr}
    - {name: wu-li}
    - {name: e-cds}
    - {name: e-cds, priority: degree}
    - {name: e-cds, priority: energy, threshold: 0.9}
    - {name: wan}
    - {name: emcds}
    - {name: mebs}
    - {name: mebs, reorder: energy, threshold: 0.9}
    - {name: balanced}
