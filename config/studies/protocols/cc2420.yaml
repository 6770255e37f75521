# The same on a real chip that listens 1% of the time, with 20 J a sensor, until the first dies.
version: 1
title: Protocols on a CC2420 at a 1% duty cycle
scenario:
  energy: {model: cc2420, duty_cycle: 0.01, initial: 20}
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
