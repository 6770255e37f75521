# Every planner's backbone on the same networks, to show how far each is from the smallest that a search can find.
version: 1
mode: plan
scenario:
  topology: {nodes: 200, width: 100, height: 100, range: 20}
  planner: {name: local-search, budget: 30}
seeds: 100
baseline: {planner.name: local-search}
vary:
  planner.name: [local-search, greedy-h, ruan, guha-khuller-1, guha-khuller-2, nst-h, emcds, ghasemi-like, liao-like, spt-h]
figures:
  - {y: size, name: size, title: Backbone size}
