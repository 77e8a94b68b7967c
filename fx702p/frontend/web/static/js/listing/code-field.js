// The listing in CodeMirror. It has no history of its own, since Python keeps the only one.
//
// It lives in a shadow root. There its styles are objects, which the security policy allows. In the
// document itself they would be an inline style sheet, which it forbids.

import { defaultKeymap, insertNewline } from "@codemirror/commands";
import { Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";

import { make } from "../dom.js";
import { watchFocus } from "../focus.js";
import { changeBetween } from "./changes.js";
import { language } from "./language.js";
import { margin, rangeOf, showMarks } from "./marks.js";

/** @import { Send } from "../protocol.d.ts" */
/** @import { Field, FieldListener } from "./field.d.ts" */

const PLAIN_TYPING = /^(input\.type|delete\.(backward|forward))/;

const theme = EditorView.theme(
  {
    "&": { height: "100%" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { font: "inherit" },
    ".cm-content": { padding: "0.4rem 0", caretColor: "var(--ink)" },
    ".cm-activeLine": { background: "none" },
    "&.cm-focused .cm-activeLine": { background: "#ffffff0d" },
    ".cm-placeholder": { color: "#9a9386" },
    ".cm-tooltip": { maxWidth: "min(26rem, 92vw)", border: "1px solid var(--rim)", background: "var(--card)" },
    ".comment": { color: "#a39c8e" },
    ".heading": { color: "#d9b3f0", fontWeight: "bold" },
    ".line": { color: "#c9b98f" },
    ".statement": { color: "#8fc1f2" },
    ".function": { color: "#7fd6cb" },
    ".string": { color: "var(--good)" },
    ".number": { color: "#f2bd7a" },
  },
  { dark: true },
);

/** Left to do this itself, Chromium tries to keep the old text's colour with an inline style. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

/**
 * Puts CodeMirror in the place of a text area, with its text, its selection and its focus.
 * @param {HTMLTextAreaElement} area
 * @param {FieldListener} listener
 * @param {Send} send
 * @returns {Field}
 */
export function codeField(area, listener, send) {
  const { id, className, value, selectionStart, selectionEnd } = area;
  const hadFocus = document.activeElement === area;
  const host = Object.assign(make("div"), { id, className });
  area.replaceWith(host);

  /** @param {readonly Transaction[]} transactions */
  function dispatchTransactions(transactions) {
    const edit = transactions.find((each) => each.docChanged && !each.annotation(Transaction.remote));
    const type = edit?.annotation(Transaction.userEvent) ?? "";
    if (edit) listener.beforeInput(type, !view.state.selection.main.empty);
    view.update(transactions);
    if (edit) listener.input(PLAIN_TYPING.test(type));
    if (type === "input.paste") edit?.changes.iterChanges((...change) => listener.pasted(change[4].toString()));
    if (transactions.some((each) => each.selection)) listener.caretMoved();
  }

  const view = new EditorView({
    parent: host.attachShadow({ mode: "open" }),
    doc: value,
    selection: { anchor: selectionStart, head: selectionEnd },
    dispatchTransactions,
    extensions: [
      language(),
      margin((row) => send({ kind: "ToggleBreakpoint", row })),
      // An indent would have the new row read as the rest of the line above.
      keymap.of([{ key: "Enter", run: insertNewline, shift: insertNewline }, ...defaultKeymap]),
      typingOverSelection,
      highlightActiveLine(),
      highlightSpecialChars(),
      placeholder(area.placeholder),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Listing", autocapitalize: "characters", tabindex: "0" }),
      theme,
    ],
  });
  host.addEventListener("focusout", () => setTimeout(listener.caretMoved));
  watchFocus(host, () => view.focus());
  if (hadFocus) view.focus();

  /**
   * Scrolls the editor alone. CodeMirror's own way would also scroll the calculator out of view.
   * @param {number} position
   */
  function reveal(position) {
    view.requestMeasure({
      read: () => view.lineBlockAt(Math.min(position, view.state.doc.length)),
      write({ top, bottom }) {
        const { scrollTop, clientHeight } = view.scrollDOM;
        const isInView = top >= scrollTop && bottom + view.defaultLineHeight <= scrollTop + clientHeight;
        if (!isInView) view.scrollDOM.scrollTop = top - clientHeight / 2;
      },
    });
  }

  let revealed = ""; // the place of the latest stop or error, so that it is scrolled to only once
  return {
    text: () => view.state.doc.toString(),
    setText(text, keepsCaret) {
      const { doc, selection } = view.state;
      const changes = changeBetween(doc.toString(), text);
      const annotations = Transaction.remote.of(true);
      if (keepsCaret) return view.dispatch({ changes, annotations });
      const after = view.state.toText(text);
      const isOnManyRows = changes.insert.trim().includes("\n");
      // After Renumber the caret stays on its row. After any other change it goes to that.
      const keepsRow = isOnManyRows && after.lines === doc.lines;
      const endOfChange = isOnManyRows && !view.hasFocus ? changes.from : changes.from + changes.insert.length;
      const anchor = keepsRow ? after.line(doc.lineAt(selection.main.head).number).to : endOfChange;
      const { scrollTop } = view.scrollDOM;
      view.dispatch({ changes, selection: { anchor }, annotations });
      if (keepsRow) view.scrollDOM.scrollTop = scrollTop;
      else reveal(changes.from);
    },
    hasFocus: () => view.hasFocus,
    caretRow: () => view.state.doc.lineAt(view.state.selection.main.head).number,
    select(span) {
      const { from, to } = rangeOf(view.state, span);
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      view.focus();
    },
    mark(findings, marks) {
      showMarks(view, findings, marks);
      const place = marks.failed ?? marks.stopped;
      if (place && JSON.stringify(place) !== revealed && !view.hasFocus) reveal(rangeOf(view.state, place).from);
      revealed = JSON.stringify(place);
    },
  };
}
