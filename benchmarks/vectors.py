"""Checks in the generated machine code that the formulas' loops use vector instructions."""

import re
from typing import Any

import optiprop
from benchmarks.workloads import RHINE
from optiprop.compiled.lanes import build_loop
from optiprop.compiled.stages import prune
from optiprop.voyage.problem import pose

# Arithmetic on several doubles at once, on x86-64 and on ARM.
_PACKED = re.compile(
    r"\bv?(?:add|sub|mul|div|sqrt|min|max|cmp\w*|fn?m(?:add|sub)\d*)pd\b[^\n]*%([xyz])mm|\bf\w+(?:\.2d\b|\s+v\d+\.2d)"
)
_BITS = {"x": 128, "y": 256, "z": 512, "": 128}


def vector_bits(formula: Any) -> int:
    """The widest vector arithmetic in a formula's loop; 0 if it has none."""
    listing = build_loop(formula).get_asm_str()
    lanes = re.search(r"(?ms)^\"?_?lanes\"?:.*?(?:^\.?Lfunc_end|\.cfi_endproc|\Z)", listing)
    return max((_BITS[register] for register in _PACKED.findall(lanes[0] if lanes else "")), default=0)


def formulas_of_the_default_chain() -> list[Any]:
    """Those from hull to limits in a channel, less the one that only copies."""
    points = pose(optiprop.load_study(RHINE, {"waterway.width": "60 m"}).case()).points
    steps, _ = prune(points.model.chain, frozenset(points.inputs), ("violation", "hull_efficiency"))
    return list(dict.fromkeys(step.function for step in steps if step.function.__name__ != "same"))
