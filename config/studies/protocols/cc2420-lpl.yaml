# A real chip on the physical radio under low-power listening, with 20 J a sensor, until the first dies.
version: 1
title: Protocols on a CC2420 under low-power listening
scenario:
  radio: {model: sinr, mac: lpl}
  energy: {model: cc2420, initial: 20}
  traffic: {interval: 60s, until: first-death}
seeds: 3
baseline: {protocol: {name: flooding, jitter: 4s}}
vary:
  protocol:
    - {name: flooding, jitter: 4s}
    - {name: gossip, jitter: 4s}
    - {name: counter, jitter: 4s}
    - {name: distance, max_wait: 4s}
    - {name: trickle, imin: 4s}
    - {name: mpl}
    - {name: static, jitter: 1s}
    - {name: mpr}
    - {name: wu-li}
    - {name: e-cds}
    - {name: wan}
    - {name: emcds}
    - {name: mebs}
    - {name: balanced}
