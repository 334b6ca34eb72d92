"""Runs a sequence of loops over broadcast arrays, one cache-sized tile at a time."""

from typing import Any

import numpy as np

from optiprop.compiled.intrinsics import call_loop, floats_at
from optiprop.compiled.jit import kernel

LANES = 256
# Rows a little longer than LANES keep the buffers from sharing cache sets.
BUFFER_LENGTH = LANES + 8
# Layouts other than a bit mask of the axes along which an operand varies.
WHOLE, SCRATCH = -1, -2
# In place of a loop's address: go back to a place in the program if any lane of an operand is not negative.
REPEAT = 0


@kernel
def _lay_out(extents: Any, split: int, step: int, layout: int, strides: Any, pattern: Any) -> int:
    """Fill an operand's strides and its offsets within a tile.

    Returns how many lanes in a row share one value, or 0 if the tile can be read where it lies.
    """
    stride = 1
    for axis in range(len(extents) - 1, -1, -1):
        strides[axis] = stride if layout >> axis & 1 else 0
        if layout >> axis & 1:
            stride *= extents[axis]
    pattern[0] = 0
    lanes, run, in_place, varies = 1, 1, True, False
    for axis in range(len(extents) - 1, split - 1, -1):
        extent = step if axis == split else extents[axis]
        for lane in range(lanes, lanes * extent):
            pattern[lane] = pattern[lane - lanes] + strides[axis]
        if extent > 1:
            in_place = in_place and strides[axis] == lanes
            varies = varies or strides[axis] != 0
        lanes *= extent
        if not varies:
            run = lanes
    return 0 if in_place else run


@kernel
def traverse(extents: Any, operands: Any, program: Any, buffers: Any, work: Any, part: int, parts: int) -> None:
    """Run share `part` of `parts` of the grid with these extents.

    `operands` holds each operand's address and layout. `program` holds, for each loop, its address,
    its number of operands and their indices. `buffers` and `work` are room to work in.
    """
    axes, count = len(extents), operands.shape[1]
    bases, layouts = operands[0], operands[1]
    runs, loaded, addresses = work[:count], work[count : 2 * count], work[2 * count : 3 * count]
    arguments = work[3 * count : 3 * count + len(program)]
    position = work[3 * count + len(program) : 3 * count + len(program) + axes]
    tables = work[3 * count + len(program) + axes :]
    row = axes + LANES

    # A tile takes whole the axes after `split`, and `step` indices of that one.
    split, inner = axes - 1, 1
    while split > 0 and inner * extents[split] <= LANES:
        inner *= extents[split]
        split -= 1
    step = min(LANES // inner, extents[split])
    pieces = (extents[split] + step - 1) // step
    tiles = pieces
    for axis in range(split):
        tiles *= extents[axis]

    for k in range(count):
        runs[k], loaded[k] = 0, -1
        addresses[k] = bases[k] if layouts[k] == WHOLE else buffers.ctypes.data + 8 * k * BUFFER_LENGTH
        if layouts[k] >= 0:
            runs[k] = _lay_out(extents, split, step, layouts[k], tables[k * row :], tables[k * row + axes :])

    for tile in range(tiles * part // parts, tiles * (part + 1) // parts):
        position[split] = tile % pieces * step
        rest = tile // pieces
        for axis in range(split - 1, -1, -1):
            position[axis] = rest % extents[axis]
            rest //= extents[axis]
        lanes = min(step, extents[split] - position[split]) * inner

        for k in range(count):
            if layouts[k] < 0:
                continue
            offset = 0
            for axis in range(split + 1):
                offset += position[axis] * tables[k * row + axis]
            run = runs[k]
            if run == 0:
                addresses[k] = bases[k] + 8 * offset
            elif loaded[k] != offset:
                loaded[k] = offset
                # Later tiles may reuse the buffer, so fill it whole unless it runs off the array.
                filled = lanes if tables[k * row + split] else step * inner
                source, buffer = floats_at(bases[k] + 8 * offset), floats_at(addresses[k])
                pattern = tables[k * row + axes :]
                if run == 1:
                    for lane in range(filled):
                        buffer[lane] = source[pattern[np.uint64(lane)]]
                else:
                    for start in range(0, filled, run):
                        value = source[pattern[start]]
                        for lane in range(start, start + run):
                            buffer[lane] = value

        at = 0
        while at < len(program):
            needed = program[at + 1]
            if program[at] == REPEAT:
                states, unfinished = floats_at(addresses[program[at + 2]]), 0
                for lane in range(lanes):
                    unfinished += states[lane] >= 0.0
                at = program[at + 3] if unfinished else at + 2 + needed
                continue
            for k in range(needed):
                arguments[k] = addresses[program[at + 2 + k]]
            call_loop(program[at], arguments.ctypes.data, lanes)
            at += 2 + needed


def workspace(axes: int, operands: int, program_length: int) -> tuple[Any, Any]:
    """The `buffers` and `work` arguments of one call of `traverse`."""
    room = np.empty(operands * BUFFER_LENGTH + 8)
    buffers = room[-room.ctypes.data % 64 // 8 :]  # aligned to a cache line
    return buffers, np.empty(operands * (3 + axes + LANES) + program_length + axes, np.int64)
