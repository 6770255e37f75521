$node_(0) set X_ 16.5
$node_(0) set Y_ 7.2
$node_(1) set X_ 27.7
$node_(1) set Y_ 10.8
$node_(2) set X_ 4.7
$node_(2) set Y_ 28.1
$node_(3) set X_ 64.3
$node_(3) set Y_ 56.0
$node_(4) set X_ 53.6
$node_(4) set Y_ 15.5
$node_(5) set X_ 37.6
$node_(5) set Y_ 19.4
$node_(6) set X_ 12.1
$node_(6) set Y_ 7.4
$node_(7) set X_ 15.0
$node_(7) set Y_ 64.9
$node_(8) set X_ 58.0
$node_(8) set Y_ 56.5
$node_(9) set X_ 56.0
$node_(9) set Y_ 13.5
$node_(10) set X_ 21.7
$node_(10) set Y_ 43.9
$node_(11) set X_ 51.2
$node_(11) set Y_ 59.8
$ns_ at 0.0 "$node_(0) setdest 61.6 6.1 2.0"
$ns_ at 5.0 "$node_(1) setdest 42.4 47.0 2.0"
$ns_ at 10.0 "$node_(2) setdest 35.4 12.4 2.0"
$ns_ at 15.0 "$node_(3) setdest 33.2 6.3 2.0"
$ns_ at 20.0 "$node_(4) setdest 65.4 60.6 2.0"
$ns_ at 25.0 "$node_(5) setdest 38.3 21.0 2.0"
$ns_ at 30.0 "$node_(6) setdest 63.6 40.1 2.0"
$ns_ at 35.0 "$node_(7) setdest 61.8 59.4 2.0"
$ns_ at 40.0 "$node_(8) setdest 35.6 29.0 2.0"
$ns_ at 45.0 "$node_(9) setdest 41.9 30.2 2.0"
$ns_ at 50.0 "$node_(10) setdest 11.3 21.4 2.0"
$ns_ at 55.0 "$node_(11) setdest 56.9 3.0 2.0"
