# An hour in which three tenths of the sensors keep crashing and rebooting.
version: 1
title: Protocols under churn
scenario:
  energy: {initial: 1000000}
  traffic: {broadcasts: 360}
  checks: {twin: false}
  faults:
    - {at: 0s, churn: {fraction: 0.3}, mtbf: 5min, mttr: 30s}
seeds: 5
baseline: {protocol: {name: flooding}}
vary:
  protocol:
    - {name: flooding}
    - {name: mpl}
    - {name: mebs}
    - {name: mebs, reliable: true}
    - {name: balanced, reliable: true}
