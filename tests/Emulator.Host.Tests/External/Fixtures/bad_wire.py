"""Speaks the wire without the SDK, and breaks it in its second round as its argument says."""

import os
import sys
import time

how = sys.argv[1]
print('{"wire": 1, "name": "bad-wire"}', flush=True)
if sys.stdin.readline():
    sys.stdin.readline()
    print('{"round": 1, "actions": []}', flush=True)
    sys.stdin.readline()
    while how == "long":
        sys.stdout.write("x" * 100_000)
    while how == "flood":
        print('{"round": 2, "actions": [], "more": true}')
    if how == "sleep":
        print(f"looping in process {os.getpid()}", file=sys.stderr)
        time.sleep(600)
    sys.stdout.write(how.replace(";", "\n"))
