"""Compiles all the lines that have run into one function, so that a jump costs next to nothing.

The statements are cut into blocks, each of which starts at a place that can be jumped to and has
a numbered label. The function is a loop around all the blocks in their order. A jump sets `label`
and starts the loop again, where a binary search finds the block. In outline:

    while True:
        if too little of the budget is left, or STOP has been pressed:
            leave, with the first statement of block `label` as the outcome
        if label < 1:
            (block 0, which runs on into block 1)
        (block 1, which may do `label = 0; continue`)

Assignments, IF, NEXT and jumps to a fixed line are written out in the function. Any other
statement is a call of its own action. If the outcome of that is no block's start, the function
returns it to the executor. Statements are counted exactly, so nothing but the clock can tell this
from running them one by one.
"""

from collections.abc import Iterator
from itertools import pairwise

from fx702p.language.check.flow import jump_of
from fx702p.language.check.needs import constant
from fx702p.language.parser import parse
from fx702p.language.syntax import Assign, Command, Entry, For, If, Invalid, Jump
from fx702p.machine.engine.codegen import FunctionBuilder
from fx702p.machine.engine.compiler import reads_key
from fx702p.machine.engine.expressions import emit_assignment, emit_value
from fx702p.machine.engine.linker import lines_reached
from fx702p.machine.state import Program, State, Statement
from fx702p.machine.statements.flow import emit_next


def compile_program(state: State) -> None:
    """Compile the lines that have run, unless they are compiled already."""
    lines = lines_reached(state)
    if lines and (state.program is None or state.program.line_count < len(lines)):
        state.program = _ProgramCompiler(state, lines).compile()


def _statements_of_line(first: Statement) -> Iterator[tuple[Statement, Entry | None]]:
    """Yield each statement of a line with its syntax tree. A line of only colons has no tree."""
    parsed = parse(first.source)
    if not parsed:
        yield first, None
    statement: Statement | None = first
    for _, entry in parsed:
        assert statement is not None
        yield statement, entry.as_read if isinstance(entry, Invalid) else entry
        statement = statement.following


class _ProgramCompiler:
    """Writes the function. The budget is charged once, wherever control leaves a block.

    In the methods, `count` is how many statements of the block have run, the latest included.
    """

    def __init__(self, state: State, lines: list[Statement]) -> None:
        self._state = state
        self._line_count = len(lines)
        self._trees = dict(pair for line in lines for pair in _statements_of_line(line))
        block_starts = {lines[0], *self._jump_targets()}
        self._blocks: list[list[Statement]] = []
        for statement in self._trees:
            if statement in block_starts:
                self._blocks.append([])
            self._blocks[-1].append(statement)
        self._labels = {block[0]: label for label, block in enumerate(self._blocks)}
        self._code = FunctionBuilder("state, label")

    def compile(self) -> Program:
        code, size = self._code, len(self._trees)
        block_starts = [block[0] for block in self._blocks]
        code.line(f"budget, labels = state.budget, {code.object(self._labels)}")
        with code.block("try"), code.block("while True"):
            # One turn of the loop runs each statement once at most, so it costs up to `size`.
            with code.block(f"if budget < {size:d} or state.stop_pressed"):
                code.line(f"outcome = {code.object(block_starts)}[label]; break")
            self._emit_search(0, len(self._blocks))
        with code.block("finally"):
            code.line("state.budget = budget")
        for statement in self._trees:
            statement.label = self._labels.get(statement)
        # If a statement fails, its block has not been charged for it and those before it.
        uncharged_at = {
            statement: count for block in self._blocks for count, statement in enumerate(block, 1)
        }
        return Program(code.finish("outcome"), self._line_count, size, uncharged_at)

    def _jump_targets(self) -> Iterator[Statement | None]:
        """Yield the statements that may be reached from elsewhere than the one before them."""
        for before, statement in pairwise(self._trees):
            if before.following is not statement:
                yield statement
        for statement, tree in self._trees.items():
            jump = jump_of(tree) if tree else None
            if isinstance(tree, For) or (jump and jump.returns):
                yield statement.following
            if isinstance(tree, If) and statement.following is not statement.next_line:
                yield statement.next_line
            if jump and jump.to_area:
                yield from (next(iter(area.values()), None) for area in self._state.lines)
            elif jump and constant(jump.target) is None:
                yield from self._state.lines[statement.place.area].values()
            elif jump:
                yield self._fixed_target(statement, jump)

    def _fixed_target(self, statement: Statement, jump: Jump) -> Statement | None:
        """Return where a jump goes, if it names a line that is there."""
        line = None if jump.to_area else constant(jump.target)
        return None if line is None else self._state.lines[statement.place.area].get(line)

    def _emit_search(self, first: int, end: int) -> None:
        """Emit the blocks from `first` up to `end`, inside a binary search for the label.

        A block runs on into the next one, because every later test of the label holds too.
        """
        if end - first == 1:
            self._emit_block(first)
            return
        middle = (first + end) // 2
        with self._code.block(f"if label < {middle:d}"):
            self._emit_search(first, middle)
        self._emit_search(middle, end)

    def _emit_block(self, label: int) -> None:
        block = self._blocks[label]
        self._code.forget_variables()
        for count, statement in enumerate(block, 1):
            self._code.statement = statement
            self._emit_statement(statement, count)
        following = block[-1].following
        if following and self._labels.get(following) == label + 1:
            self._code.line(f"budget -= {len(block):d}")
        else:
            self._emit_jump(following, len(block))
        self._code.statement = None

    def _emit_statement(self, statement: Statement, count: int) -> None:
        code, tree = self._code, self._trees[statement]
        jump = jump_of(tree) if tree else None
        target = self._fixed_target(statement, jump) if jump and not jump.returns else None
        match tree:
            case _ if reads_key(tree):
                self._emit_call(statement, count)
            case Assign(cell, value) if not cell.is_text:
                emit_assignment(code, cell, value)
            case Jump() if target:
                self._emit_jump(target, count)
            case If(condition, _) if target:
                with code.block(f"if {emit_value(code, condition, 0)}"):
                    self._emit_jump(target, count)
                if statement.following is not statement.next_line:
                    self._emit_jump(statement.next_line, count)
            case If(condition, None):
                with code.block(f"if not {emit_value(code, condition, 0)}"):
                    self._emit_jump(statement.next_line, count)
            case Command("NEXT"):
                with emit_next(code, tree) as body:
                    code.line(f"outcome = {body}")
                    self._emit_jump_to_outcome(count)
            case _:
                self._emit_call(statement, count)

    def _emit_call(self, statement: Statement, count: int) -> None:
        code = self._code
        name = code.object(statement)
        code.line(f"state.statement = {name}")
        code.line(f"outcome = {code.call(statement.action, 'state', name)}")
        code.forget_variables()
        with code.block(f"if outcome is not {code.object(statement.following)}"):
            self._emit_jump_to_outcome(count)

    def _emit_jump_to_outcome(self, count: int) -> None:
        """Emit a jump to a place that is known only as the program runs."""
        code = self._code
        code.line(f"budget -= {count:d}")
        code.line("if (label := labels.get(outcome)) is None: break")
        code.line("continue")

    def _emit_jump(self, target: Statement | None, count: int) -> None:
        code = self._code
        code.line(f"budget -= {count:d}")
        if target in self._labels:
            code.line(f"label = {self._labels[target]:d}; continue")
        else:
            code.line(f"outcome = {code.object(target)}; break")
