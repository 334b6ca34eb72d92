"""Turns stages into programs for `traverse`: one pass for each set of axes along which stages vary."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.elementary import same
from optiprop.compiled.lanes import loop_of
from optiprop.compiled.stages import Chain, Source, Stage
from optiprop.compiled.traverse import REPEAT, SCRATCH, WHOLE


@dataclass(frozen=True)
class Pass:
    """`operands` holds each slot's place in the plan, and its index into `layouts` or its special layout."""

    axes: int
    operands: NDArray[np.int64]
    layouts: NDArray[np.int64]
    program: NDArray[np.int64]


@dataclass(frozen=True)
class Plan:
    """Its places are the given fields, then the constants, and then the stored fields, each with its axes."""

    constants: list[float]
    stored: dict[str, int]
    passes: tuple[Pass, ...]


class _Writer:
    """Gives each operand of a pass its slot, and writes the program."""

    def __init__(self, axes: int, axes_of: Mapping[Source, int], given: set[str], keep: set[Source]) -> None:
        self.axes, self.axes_of, self.given, self.keep = axes, axes_of, given, keep
        self.slots: dict[Source, int] = {}
        # For each slot, what lies in memory for it, if anything, and its layout.
        self.operands: list[tuple[Source | None, int]] = []
        self.stored: list[str] = []
        self.calls: list[tuple[int, tuple[int, ...]]] = []
        # The first call of each repeated stretch, by the call that ends it.
        self.stretches: dict[int, int] = {}

    def _slot(self, source: Source | None, layout: int) -> int:
        self.operands.append((source, layout))
        return len(self.operands) - 1

    def _input(self, source: Source, whole: bool) -> int:
        if source not in self.slots:
            self.slots[source] = self._slot(source, WHOLE if whole else self.axes_of.get(source, 0) << 1)
        return self.slots[source]

    def _output(self, name: str, is_private: bool = False) -> int:
        is_stored = name in self.keep and name not in self.given and not is_private
        slot = self._slot(name, self.axes << 1) if is_stored else self._slot(None, SCRATCH)
        self.stored += [name] * is_stored
        if name not in self.given:
            self.slots[name] = slot
        return slot

    def _call(self, function: Any, *slots: int) -> None:
        self.calls.append((loop_of(function), slots))

    def write(self, step: Stage, is_private: bool = False) -> None:
        inputs = list(map(self._input, step.inputs, step.tables))
        if not step.body:
            self._call(step.function, *inputs, *(self._output(name, is_private) for name in step.outputs))
            return
        outer, names = dict(self.slots), [name.removeprefix("last:") for name in step.outputs]
        written = {name for inner in step.body for name in inner.outputs}
        state = {name: self._output(name, is_private=True) for name in names if f"next:{name}" in written}
        for first, slot in zip(inputs, state.values(), strict=False):
            self._call(same, first, slot)
        start = len(self.calls)
        for inner in step.body:
            self.write(inner, is_private=True)
        for name, slot in state.items():
            self._call(same, self.slots[f"next:{name}"], slot)
        self.stretches[len(self.calls)] = start
        self.calls.append((REPEAT, (list(state.values())[-1],)))
        last, self.slots = [self.slots[name] for name in names], outer
        for name, slot in zip(step.outputs, last, strict=True):
            if name in self.keep:
                self._call(same, slot, self._output(name))
            else:
                self.slots[name] = slot

    def _shared_slots(self) -> dict[int, int]:
        """The slot that stands for each. Scratch is used again once it is dead, so that it stays in the cache."""
        first: dict[int, int] = {}
        last: dict[int, int] = {}
        for at, (_, slots) in enumerate(self.calls):
            for slot in slots:
                first.setdefault(slot, at)
                last[slot] = at
        for end, start in self.stretches.items():
            last |= {slot: end for slot in last if first[slot] < start <= last[slot] < end}
        shared: dict[int, int] = {}
        free: list[int] = []
        for at, (_, slots) in enumerate(self.calls):
            for slot in slots:
                if slot not in shared:
                    shared[slot] = free.pop() if free and self.operands[slot][1] == SCRATCH else slot
            free += [shared[slot] for slot in set(slots) if last[slot] == at and self.operands[slot][1] == SCRATCH]
        return shared

    def finish(self, places: Mapping[Source | None, int]) -> Pass:
        shared = self._shared_slots()
        numbers = {slot: k for k, slot in enumerate(sorted(set(shared.values())))}
        program: list[int] = []
        starts = []
        for at, (loop, slots) in enumerate(self.calls):
            starts.append(len(program))
            arguments = [numbers[shared[slot]] for slot in slots]
            arguments += [starts[self.stretches[at]]] if at in self.stretches else []
            program += [loop, len(arguments), *arguments]
        used = [self.operands[slot] for slot in numbers]
        layouts = sorted({layout for _, layout in used if layout >= 0})
        operands = [(places[source], layouts.index(layout) if layout >= 0 else layout) for source, layout in used]
        return Pass(self.axes, *(np.array(values, np.int64) for values in (operands, layouts, program)))


def plan_of(steps: Chain, given: tuple[tuple[str, int], ...], wanted: tuple[str, ...], every_axis: int) -> Plan:
    """`given` holds the fields that the stages read but do not make, each with a bit for each of its axes."""
    axes_of: dict[Source, int] = dict(given)
    groups: dict[int, list[Stage]] = {}
    keep: set[Source] = set(wanted)
    for step in steps:
        axes = every_axis if step.sink else 0
        for source in step.inputs:
            axes |= axes_of.get(source, 0)
        keep.update(source for source in step.inputs if axes_of.get(source, axes) != axes)
        groups.setdefault(axes, []).append(step)
        for name in step.outputs:
            axes_of.setdefault(name, axes)
    names = [name for name, _ in given]
    # A stage varies along all the axes of its inputs, so fewer axes means earlier.
    writers = [_Writer(axes, axes_of, set(names), keep) for axes in sorted(groups, key=int.bit_count)]
    for writer in writers:
        for step in groups[writer.axes]:
            writer.write(step)
    constants = list(dict.fromkeys(s for writer in writers for s, _ in writer.operands if isinstance(s, float)))
    stored = {name: writer.axes for writer in writers for name in writer.stored}
    sources: list[Source | None] = [*names, *constants, *stored]
    places = {source: k for k, source in enumerate(sources)}
    return Plan(constants, stored, tuple(writer.finish(places | {None: 0}) for writer in writers))
