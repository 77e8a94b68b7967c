"""Runs steps one after another, in slices."""

from collections.abc import Iterator

from fx702p.errors import CalculatorError, Place
from fx702p.machine.compiler import completed
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.expressions import failing_offset
from fx702p.machine.state import Dialogue, State, Step
from fx702p.number.arithmetic import translate


def execute(state: State, step: Step | None) -> Job:
    """Run a program from a step to its end, or to an error."""
    state.calls, state.loops, state.wait = [], [], None
    try:
        while step is not None:
            state.step = step
            if state.stop_pressed:
                state.stop_pressed = False
                yield from state.flush()
                yield Event(Kind.STOPPED, f"stopped in {step.place}")
            elif state.statements >= state.deadline:
                yield Event(Kind.BUSY)
            elif state.tracing:
                step = yield from _traced(state, step)
            else:
                step = yield from completed(_sprint(state, step, state.deadline - state.statements))
    except (CalculatorError, ArithmeticError) as fault:
        assert state.step is not None
        yield from failure(state, fault, state.step.source, state.step.at, state.step.place)
    else:
        yield from state.flush()


def _sprint(state: State, step: Step, count: int) -> Step | Dialogue | None:
    """The inner loop: take up to `count` steps, as long as none has anything to report."""
    taken = 0
    try:
        for taken in range(1, count + 1):  # noqa: B007
            outcome = step.action(state, step)
            if type(outcome) is not Step or state.stop_pressed:
                break
            step = outcome
    finally:
        state.step = step
        state.statements += taken
    return outcome


def _traced(state: State, step: Step) -> Dialogue:
    """Show a line's place, run the line and then stop, as on page 38 of the manual."""
    if not state.in_traced_line:
        yield from state.flush()
        yield Event(Kind.SHOWN, str(step.place))
    state.halted = False
    following = yield from completed(_sprint(state, step, 1))
    state.in_traced_line = bool(following and following.at and following.place == step.place)
    if following and not state.in_traced_line and not state.halted:
        yield from state.flush()
        yield Event(Kind.STOPPED)
    return following


def failure(
    state: State,
    fault: CalculatorError | ArithmeticError,
    source: bytes,
    at: int,
    place: Place | None = None,
) -> Iterator[Event]:
    """Report a fault as the calculator's error, with its place."""
    error = fault if isinstance(fault, CalculatorError) else translate(fault)
    if error.offset is None:
        offset = failing_offset(fault.__traceback__)
        error.offset = at if offset is None else offset
    # The lines of a locked area stay secret.
    locked = place is not None and state.memory.areas[place.area].password is not None
    error.place, error.source = place, b"" if locked else source
    yield from state.flush()
    yield Event(Kind.FAILED, error=error.with_traceback(None))
