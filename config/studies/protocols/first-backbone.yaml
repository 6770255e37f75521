# The first backbone in the densest network of the EMCDS paper.
version: 1
title: Size of the first backbone
scenario:
  topology: {nodes: 1000, width: 100, height: 100, range: 25}
  traffic: {broadcasts: 1}
seeds: 100
vary:
  protocol: [{name: balanced}, {name: emcds}]
figures:
  - {y: backbone.first_size, name: size, title: Size of the first backbone}
