"""The REPL's line editor: history, highlighting, completion and the status bar."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Window
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import Output, create_output
from prompt_toolkit.output.plain_text import PlainTextOutput
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.renderer import CPR_Support
from prompt_toolkit.styles import Style

from fx702p.frontend.repl.help import DOT_COMMANDS, KEYS, TOPICS
from fx702p.frontend.terminal.bursts import pasting_input
from fx702p.frontend.terminal.streams import is_console, takes_escapes
from fx702p.language.characters import readable
from fx702p.language.tokenizer import WORDS
from fx702p.machine.calculator import Machine
from fx702p.media.bundled import bundled

_STYLE = Style.from_dict(
    {"keyword": "ansicyan bold", "string": "ansigreen", "number": "ansiyellow", "next": "#808080"}
)
_WORDS = sorted({*WORDS, *KEYS, "PI"} - {"P0"}, key=len, reverse=True)
_PIECE = re.compile(
    rf"(?P<string>\"[^\"]*\"?)|(?P<keyword>^\.[a-z]+|{'|'.join(map(re.escape, _WORDS))})"
    r"|(?P<number>[0-9.]+(?:E[-+]?[0-9]+)?)|[A-T][0-9]|.",
    re.IGNORECASE,
)


class _Highlighter(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda row: [
            (f"class:{piece.lastgroup}", piece[0]) for piece in _PIECE.finditer(document.lines[row])
        ]


class _Completer(Completer):
    """Completes keywords, dot commands, paths and the names of bundled programs."""

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor
        if re.match(r"\.(load|save|printer) ", text):
            word = text.split(" ")[-1]
            yield from PathCompleter(expanduser=True).get_completions(Document(word), event)
            names = bundled(".bas") if text.startswith(".load") else ()
            yield from (Completion(name, -len(word)) for name in names if name.startswith(word))
        elif text.count('"') % 2 == 0 and (start := re.search(r"^\.[a-z]*$|[A-Za-z]+$", text)):
            for name in sorted(DOT_COMMANDS if start[0][0] == "." else TOPICS):
                if name.upper().startswith(start[0].upper()):
                    yield Completion(name, -len(start[0]), display_meta=TOPICS[name].meaning)


class _ForgivingHistory(FileHistory):
    """The file of typed lines. A disk that is full or read-only costs only that file."""

    def load_history_strings(self) -> Iterator[str]:
        with suppress(OSError):
            yield from super().load_history_strings()

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            Path(str(self.filename)).parent.mkdir(parents=True, exist_ok=True)
            super().store_string(string)


def _output() -> Output:
    """Return where the prompt is drawn: on the terminal, even if the displays go to a file."""
    if is_console(sys.stdout):
        return create_output(sys.stdout)
    # On Windows, create_output would take standard output for a console all the same, and fail.
    if takes_escapes(sys.stderr):
        return Vt100_Output.from_pty(sys.stderr)
    return PlainTextOutput(sys.stderr)


class Prompt:
    """Reads lines from the terminal, with a status bar under the line."""

    def __init__(
        self, machine: Machine, history_file: Path | None, awaits_rest: Callable[[], bool]
    ) -> None:
        """`awaits_rest` says whether a paste has just broken off in mid-line."""
        self.pasted = False  # whether what was last read is a paste
        self._machine = machine
        self._awaits_rest = awaits_rest
        self._offered = ""
        self._output = _output()
        history: History = _ForgivingHistory(history_file) if history_file else InMemoryHistory()
        self._session: PromptSession[str] = PromptSession(
            history=history,
            lexer=_Highlighter(),
            completer=_Completer(),
            complete_while_typing=False,
            reserve_space_for_menu=4,
            style=_STYLE,
            input=pasting_input(),
            output=self._output,
            enable_suspend=True,
            key_bindings=self._bindings(),
        )
        # The stock toolbar has to ask the terminal where its cursor is. Where no answer comes,
        # it is never shown and each line takes a second, so the bar goes right under the line.
        self._session.app.renderer.cpr_support = CPR_Support.NOT_SUPPORTED
        bar = Window(FormattedTextControl(self._status), height=1, style="reverse")
        layout = self._session.layout
        layout.container = HSplit([layout.container, ConditionalContainer(bar, ~is_done)])

    def read(self, text: str = "", offered: str = "") -> str:
        """Return a line, or several if pasted. It starts as `text`; an arrow takes up `offered`."""
        self._offered = offered
        self.pasted = False
        question = self._machine.question
        return self._session.prompt(
            "> " if question is None else readable(question) + " ",
            default=text,
            placeholder=[("class:next", offered)],
            handle_sigint=False,
        )

    def confirm(self, question: str) -> bool:
        """Ask a question that Enter answers with yes, and Ctrl-C or Ctrl-D with no."""
        asker: PromptSession[str] = PromptSession(input=self._session.input, output=self._output)
        asker.app.renderer.cpr_support = CPR_Support.NOT_SUPPORTED
        try:
            answer = asker.prompt(f"{question} [Y/n] ", handle_sigint=False)
        except (KeyboardInterrupt, EOFError):
            return False
        return not answer.strip().lower().startswith("n")

    def _status(self) -> str:
        machine = self._machine
        if machine.question is not None:
            hint = "INP: Ctrl-C leaves it"
        elif machine.stopped:
            hint = f"in {machine.place}: Enter continues"
        else:
            hint = "an arrow key edits the next line" if self._offered else "HELP explains"
        memory = f"P{machine.area} | {machine.memory.free} steps free"
        return f" {' '.join(machine.annunciators)} | {memory} | {hint}"

    def _bindings(self) -> KeyBindings:
        bindings = KeyBindings()
        offering = Condition(lambda: bool(self._offered) and not self._session.default_buffer.text)

        @bindings.add("left", filter=offering)
        @bindings.add("right", filter=offering)
        @bindings.add("enter", filter=offering)
        def take_up(event: KeyPressEvent) -> None:
            event.current_buffer.insert_text(self._offered)

        @bindings.add(Keys.BracketedPaste)
        def paste(event: KeyPressEvent) -> None:
            text = re.sub("\r\n?", "\n", event.data)
            if "\n" in text or self._awaits_rest():
                self.pasted = True
                event.app.exit(result=event.current_buffer.text + text)
            else:
                event.current_buffer.insert_text(text)

        return bindings
