"""Runs a sequence of loops over broadcast arrays, one cache-sized tile at a time."""

import threading
from typing import Any

import numpy as np

from optiprop.compiled.intrinsics import call_loop, floats_at
from optiprop.compiled.jit import kernel

LANES = 1024
# Rows a little longer than LANES keep the buffers from sharing cache sets.
BUFFER_LENGTH = LANES + 8
# Layouts other than a bit mask of the axes along which an operand varies.
WHOLE, SCRATCH = -1, -2
# In place of a loop's address: go back to a place in the program with the lanes in which an operand is not negative.
REPEAT = 0
# Lanes are repeated in blocks that fill a loop's vectors.
_BLOCK = 16

_of_this_thread = threading.local()


@kernel
def _lay_out(extents: Any, split: int, step: int, layout: int, strides: Any, pattern: Any) -> int:
    """Fill a layout's strides and its offsets within a tile.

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
def _fill(buffer: Any, source: Any, pattern: Any, run: int, lanes: int) -> None:
    if run == 1:
        for lane in range(lanes):
            buffer[lane] = source[pattern[np.uint64(lane)]]
        return
    for start in range(0, lanes, run):
        value = source[pattern[np.uint64(start)]]
        for lane in range(start, start + run):
            buffer[lane] = value


@kernel
def _unfinished_run(states: Any, first: int, lanes: int) -> tuple[int, int]:
    """The start and end of the next run of blocks in which some state is not negative. It is empty if there is none."""
    end = first
    while end < lanes:
        stop, unfinished = min(end + _BLOCK, lanes), 0
        for lane in range(end, stop):
            unfinished += states[lane] >= 0.0
        if not unfinished:
            if end > first:
                break
            first = stop
        end = stop
    return first, end


@kernel
def _execute(program: Any, operands: Any, addresses: Any, arguments: Any, lanes: int) -> None:
    at, first, end = 0, 0, lanes
    while at < len(program):
        loop, needed = program[np.uint64(at)], program[np.uint64(at + 1)]
        at += 2
        if loop == REPEAT:
            first, end = _unfinished_run(floats_at(addresses[program[at]]), first, lanes)
            at, first, end = (program[at + 1], first, end) if end > first else (at + needed, 0, lanes)
            continue
        for k in range(needed):
            slot = np.uint64(program[np.uint64(at + k)])
            arguments[k] = addresses[slot] + (0 if operands[slot, 1] == WHOLE else 8 * first)
        call_loop(loop, arguments.ctypes.data, end - first)
        at += needed


@kernel
def traverse(
    extents: Any, bases: Any, operands: Any, layouts: Any, program: Any, room: Any, part: int, parts: int
) -> None:
    """Run share `part` of `parts` of the grid with these extents.

    `operands` holds each operand's index into the addresses `bases`, and into `layouts`. `program` holds, for
    each loop, its address, its number of operands and their indices. `room` is from `workspace`.
    """
    axes, count, kinds = len(extents), len(operands), len(layouts)
    buffers = np.int64(room.ctypes.data) // 64 * 64 + 64  # aligned to a cache line
    work = room[count * BUFFER_LENGTH + 8 :]
    addresses, arguments, work = work[:count], work[count : count + len(program)], work[count + len(program) :]
    runs, offsets, fills = work[:kinds], work[kinds : 2 * kinds], work[2 * kinds : 3 * kinds]
    position, tables = work[3 * kinds : 3 * kinds + axes], work[3 * kinds + axes :]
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
        addresses[k] = bases[operands[k, 0]] if operands[k, 1] == WHOLE else buffers + 8 * k * BUFFER_LENGTH
    for kind in range(kinds):
        offsets[kind] = -1
        runs[kind] = _lay_out(extents, split, step, layouts[kind], tables[kind * row :], tables[kind * row + axes :])

    first = tiles * part // parts
    position[split], rest = first % pieces * step, first // pieces
    for axis in range(split - 1, -1, -1):
        position[axis], rest = rest % extents[axis], rest // extents[axis]

    for _ in range(first, tiles * (part + 1) // parts):
        lanes = min(step, extents[split] - position[split]) * inner
        for kind in range(kinds):
            offset = 0
            for axis in range(split + 1):
                offset += position[axis] * tables[kind * row + axis]
            # Later tiles may reuse a buffer, so fill it whole unless it runs off the array.
            fills[kind] = 0 if offset == offsets[kind] else lanes if tables[kind * row + split] else step * inner
            offsets[kind] = offset
        for k in range(count):
            own = np.uint64(operands[k, 1])
            if operands[k, 1] < 0 or not fills[own]:
                continue
            source = bases[np.uint64(operands[k, 0])] + 8 * offsets[own]
            if runs[own] == 0:
                addresses[k] = source
            else:
                pattern = tables[operands[k, 1] * row + axes :]
                _fill(floats_at(addresses[k]), floats_at(source), pattern, runs[own], fills[own])
        _execute(program, operands, addresses, arguments, lanes)

        axis = split
        position[axis] += step
        while axis > 0 and position[axis] >= extents[axis]:
            position[axis] = 0
            axis -= 1
            position[axis] += 1


def workspace(axes: int, operands: int, layouts: int, program_length: int) -> Any:
    """The `room` for a call of `traverse` on this thread."""
    size = operands * (BUFFER_LENGTH + 1) + 8 + program_length + layouts * (3 + axes + LANES) + axes
    if len(getattr(_of_this_thread, "room", ())) < size:
        _of_this_thread.room = np.empty(size, np.int64)
    return _of_this_thread.room
