"""Times workloads on request, with whichever optiprop comes first on the path. `regression` drives it."""

import json
import sys
import warnings

import optiprop
from benchmarks import workloads
from benchmarks.measure import seconds

warnings.simplefilter("ignore", optiprop.OptipropWarning)
works = workloads.for_regression(tiny="--tiny" in sys.argv)
for work in works.values():
    work()
print(json.dumps({"package": optiprop.__file__, "workloads": list(works)}), flush=True)
for name in sys.stdin:
    print(seconds(works[name.strip()]), flush=True)
