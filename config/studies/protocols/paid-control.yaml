# The same with every frame charged, sent or heard, until the first sensor dies.
version: 1
title: Protocols, with every frame charged
scenario:
  energy: {charge: all, initial: 20000}
  traffic: {until: first-death}
seeds: 10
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
