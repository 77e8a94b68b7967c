"""Runs statements one after another, in slices.

`execute` is a generator of events, so a program can be left at any event and taken up again.
Between events, an inner loop runs statements as fast as it can. It calls each statement's action
until the program has been busy for a while. The lines that ran are then compiled into one function
(see `program`), which the loop calls instead. TRACE and the debugger have a separate, slower path.
"""

from collections.abc import Iterator
from contextlib import suppress

from fx702p.errors import CalculatorError, Place
from fx702p.machine.engine.codegen import failing_origin
from fx702p.machine.engine.compiler import as_dialogue
from fx702p.machine.engine.linker import relink
from fx702p.machine.engine.program import compile_program
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.listings import line_of, visible_source
from fx702p.machine.state import Dialogue, Program, State, Statement
from fx702p.number.arithmetic import translate

_WORTH_COMPILING = 4000  # statements, which take about as long as compiling them does


def execute(state: State, statement: Statement | None) -> Job:
    """Run a program from a statement to its end, or to an error."""
    state.calls, state.loops = [], []
    state.wait, state.in_traced_line = None, False
    try:
        while statement is not None:
            state.statement = statement
            if state.linked_areas is not state.memory.areas:  # a LOAD has changed the program
                statement = relink(state, statement)
            elif state.stop_pressed:
                yield from state.stop(f"stopped at {line_of(state, statement)}")
            elif state.statements >= state.slice_end:
                yield Event(Kind.BUSY)
            elif state.tracing or state.debugger.active:
                statement = yield from _run_observed(state, statement)
            else:
                if state.uncompiled >= _WORTH_COMPILING:
                    state.uncompiled = 0
                    compile_program(state)
                outcome = _run_quietly(state, statement, state.slice_end - state.statements)
                statement = yield from as_dialogue(outcome)
        yield from state.flush()
    except (CalculatorError, ArithmeticError) as fault:
        failed = state.statement
        assert failed is not None
        source = visible_source(state, failed)
        yield from report_failure(state, fault, source, failed.at, failed.place)


def _run_quietly(state: State, statement: Statement, count: int) -> Statement | Dialogue | None:
    """Run up to `count` statements, as long as none has anything to report."""
    state.budget, state.last_begun, program = count, statement, state.program
    try:
        while True:
            state.statement = statement
            if statement.label is not None and program and state.budget > program.statement_count:
                outcome = _run_compiled(state, program, statement.label)
            else:
                state.budget -= 1
                state.uncompiled += 1
                action = statement.action  # quicker than calling it as if it were a method
                outcome = action(state, statement)
            is_over = not state.budget or state.stop_pressed or state.uncompiled == _WORTH_COMPILING
            if type(outcome) is not Statement or is_over:  # a dialogue has something to report
                return outcome
            statement = outcome
    finally:
        state.statements += count - state.budget


def _run_compiled(state: State, program: Program, label: int) -> Statement | Dialogue | None:
    try:
        return program.run(state, label)
    except BaseException as fault:  # Ctrl-C has its place too
        if statement := failing_origin(fault.__traceback__).statement:
            state.statement = statement
            state.budget -= program.uncharged_at[statement]
        raise


def _run_observed(state: State, statement: Statement) -> Dialogue:
    """Run one statement under TRACE or the debugger."""
    debugger = state.debugger
    if reason := debugger.reason_to_stop(statement.place, starts_line=statement.at == 0):
        yield from state.stop(f"{reason} {line_of(state, statement)}")
    if state.tracing and not state.in_traced_line:
        yield from state.flush()
        yield Event(Kind.TRACED, str(statement.place))
    debugger.count_statement()
    values_before = debugger.watched_values()
    state.has_stopped = False

    following = yield from as_dialogue(_run_quietly(state, statement, 1))

    state.in_traced_line = bool(following and following.at and following.place == statement.place)
    if changes := debugger.changes_since(values_before):
        yield from state.stop(f"watch {changes} in {line_of(state, statement)}")
    # TRACE stops after the line that it has named, as Y shows on page 38 of the manual.
    line_is_over = following is not None and not state.in_traced_line
    is_stepping = debugger.statements_left is not None
    if state.tracing and line_is_over and not (state.has_stopped or is_stepping):
        yield from state.stop()
    return following


def report_failure(
    state: State,
    fault: CalculatorError | ArithmeticError,
    source: bytes,
    at: int,
    place: Place | None = None,
) -> Iterator[Event]:
    """Report a fault as the calculator's error, in the statement at offset `at` of `source`."""
    error = translate(fault)
    if error.offset is None:
        offset = failing_origin(fault.__traceback__).at
        error.offset = at if offset is None else offset
    error.place, error.source = place, source
    with suppress(CalculatorError):  # a printer that fails too must not hide the first fault
        yield from state.flush()
        state.print(str(error))
    yield Event(Kind.FAILED, error=error.with_traceback(None))
