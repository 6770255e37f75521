# Every protocol on lossy links and among moving sensors, under CSMA, with batteries that last.
version: 1
title: Protocols on lossy links and under movement
scenario:
  radio: {mac: csma}
  energy: {charge: all, initial: 10000000}
  traffic: {broadcasts: 1000}
seeds: 5
baseline: {protocol: {name: flooding, jitter: 100ms}}
vary:
  network:
    log-normal: {radio.model: log-normal}
    waypoint: {mobility: {model: waypoint, speed: 1.5, pause: 30s}}
  protocol:
    - {name: flooding, jitter: 100ms}
    - {name: gossip, jitter: 100ms}
    - {name: counter}
    - {name: trickle}
    - {name: mpl}
    - {name: static, jitter: 100ms}
    - {name: mpr}
    - {name: wu-li}
    - {name: e-cds}
    - {name: e-cds, priority: degree}
    - {name: wan}
    - {name: emcds}
    - {name: mebs}
    - {name: mebs, reliable: true}
    - {name: balanced}
    - {name: balanced, reliable: true}
