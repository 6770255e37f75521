graph [
  directed 0
  node [ id 0 host_bandwidth_down "1 Mbit" ]
  node [ id 1 ]
  node [ id 2 ]
  edge [ source 0 target 0 latency "1 ms" packet_loss 0.0 ]
  edge [ source 0 target 1 latency "4 ms" packet_loss 0.25 ]
  edge [ source 1 target 2 latency "4 ms" packet_loss 0.0 ]
]
