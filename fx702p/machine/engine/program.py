"""Compiles all the lines that have run into one function, so that a jump costs next to nothing.

The function is a loop around the statements in their order. A place that can be jumped to has a
label, and a jump sets `label` and starts the loop again, where a binary search finds it.
Assignments, IF and jumps to a fixed line are compiled in line. Any other statement is a call of
its own action, whose outcome is then looked up among the labels. Statements are still counted
exactly, so nothing but the clock can tell this from running them one by one.
"""

from collections.abc import Iterator
from itertools import pairwise

from fx702p.language.check.flow import jump_of
from fx702p.language.check.needs import constant
from fx702p.language.parser import parse
from fx702p.language.syntax import Assign, Entry, For, If, Jump
from fx702p.machine.engine.codegen import Function
from fx702p.machine.engine.compiler import reads_key
from fx702p.machine.engine.expressions import emit_assignment, emit_value
from fx702p.machine.engine.linker import lines_reached
from fx702p.machine.state import Program, State, Statement


def compile_program(state: State) -> None:
    """Unless no new line has been reached since the last time."""
    lines = lines_reached(state)
    if lines and (state.program is None or state.program.lines < len(lines)):
        state.program = _Compiler(state, lines).program()


def _statements(first: Statement) -> Iterator[tuple[Statement, Entry | None]]:
    statement: Statement | None = first
    entries: list[Entry | None] = [entry for _, entry in parse(first.source)]
    for entry in entries or [None]:
        assert statement is not None
        yield statement, entry
        statement = statement.following


class _Compiler:
    def __init__(self, state: State, lines: list[Statement]) -> None:
        self._state, self._lines = state, lines
        self._entries = dict(pair for line in lines for pair in _statements(line))
        targets = {lines[0], *self._targets()}
        self._blocks: list[list[Statement]] = []
        for statement in self._entries:
            if statement in targets:
                self._blocks.append([])
            self._blocks[-1].append(statement)
        self._labels = {block[0]: label for label, block in enumerate(self._blocks)}
        self._code = Function("state, label")

    def program(self) -> Program:
        code, size = self._code, len(self._entries)
        code.line(f"left, labels = state.budget, {code.object(self._labels)}")
        with code.block(f"while left >= {size:d} and not state.stop_pressed"):
            self._search(0, len(self._blocks))
        with code.block("else"):
            code.line(f"outcome = {code.object(list(self._labels))}[label]")
        code.line("state.budget = left")
        for statement in self._entries:
            statement.label = self._labels.get(statement)
        return Program(code.returning("outcome"), len(self._lines), size)

    def _targets(self) -> Iterator[Statement | None]:
        """Where control may arrive from elsewhere than the statement before."""
        for before, statement in pairwise(self._entries):
            if before.following is not statement:
                yield statement
        for statement, entry in self._entries.items():
            jump = jump_of(entry) if entry else None
            if isinstance(entry, For) or (jump and jump.returns):
                yield statement.following
            if isinstance(entry, If) and statement.following is not statement.next_line:
                yield statement.next_line
            if jump and jump.to_area:
                yield from (next(iter(area.values()), None) for area in self._state.entries)
            elif jump and constant(jump.target) is None:
                yield from self._state.entries[statement.place.area].values()
            elif jump:
                yield self._fixed_target(statement, jump)

    def _fixed_target(self, statement: Statement, jump: Jump) -> Statement | None:
        line = None if jump.to_area else constant(jump.target)
        return None if line is None else self._state.entries[statement.place.area].get(line)

    def _search(self, first: int, end: int) -> None:
        """A block runs on into the next, since every later test of the label holds too."""
        if end - first == 1:
            self._block(first)
            return
        middle = (first + end) // 2
        with self._code.block(f"if label < {middle:d}"):
            self._search(first, middle)
        self._search(middle, end)

    def _block(self, label: int) -> None:
        block = self._blocks[label]
        for count, statement in enumerate(block, 1):
            self._code.statement = statement
            self._statement(statement, count)
        following = block[-1].following
        if self._labels.get(following or block[0]) == label + 1:
            self._code.line(f"left -= {len(block):d}")
        else:
            self._go(following, len(block))
        self._code.statement = None

    def _statement(self, statement: Statement, count: int) -> None:
        code, entry = self._code, self._entries[statement]
        jump = jump_of(entry) if entry else None
        target = jump and not jump.returns and self._fixed_target(statement, jump)
        match None if reads_key(entry) else entry:
            case Assign(cell, value) if not cell.is_text:
                emit_assignment(code, cell, value)
            case Jump() if target:
                self._go(target, count)
            case If(condition, _) if target:
                with code.block(f"if {emit_value(code, condition, 0)}"):
                    self._go(target, count)
                if statement.following is not statement.next_line:
                    self._go(statement.next_line, count)
            case If(condition, None):
                with code.block(f"if not {emit_value(code, condition, 0)}"):
                    self._go(statement.next_line, count)
            case _:
                self._call(statement, count)

    def _call(self, statement: Statement, count: int) -> None:
        code = self._code
        code.line(f"state.statement = {(name := code.object(statement))}")
        code.line(f"outcome = {code.call(statement.action, 'state', name)}")
        with code.block(f"if outcome is not {code.object(statement.following)}"):
            code.line(f"left -= {count:d}")
            code.line("if (label := labels.get(outcome)) is None: break")
            code.line("continue")

    def _go(self, target: Statement | None, count: int) -> None:
        """After `count` statements of a block."""
        code = self._code
        code.line(f"left -= {count:d}")
        if target in self._labels:
            code.line(f"label = {self._labels[target]:d}; continue")
        else:
            code.line(f"outcome = {code.object(target)}; break")
