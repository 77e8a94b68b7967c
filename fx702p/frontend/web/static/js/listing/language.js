// Colour, completion and help in CodeMirror. All that they know of the language comes from Python.

import { acceptCompletion, autocompletion, currentCompletions, setSelectedCompletion, selectedCompletion } from "@codemirror/autocomplete";
import { Decoration, EditorView, hoverTooltip, keymap, ViewPlugin } from "@codemirror/view";

import { element, make } from "../dom.js";
import { keywords, query } from "../python.js";
import { rangeOf, rangesFromPython } from "./marks.js";

/** @import { CompletionContext } from "@codemirror/autocomplete" */
/** @import { EditorState } from "@codemirror/state" */

const colours = rangesFromPython(Decoration.none);

/** Asks for the colours after each change, but never before the last answer has come. */
const colouring = ViewPlugin.define((view) => {
  let isWaiting = false;

  async function refresh() {
    if (isWaiting) return;
    isWaiting = true;
    const { doc } = view.state;
    const reply = await query({ kind: "GetColours", listing: doc.toString() });
    isWaiting = false;
    if (doc !== view.state.doc) return refresh();
    const ranges = (reply.colours ?? []).flatMap(({ span, kind, keyword }) => {
      const { from, to } = rangeOf(view.state, span);
      return from < to ? [Decoration.mark({ class: kind, keyword }).range(from, to)] : [];
    });
    view.dispatch({ effects: colours.replace.of(Decoration.set(ranges, true)) });
  }

  queueMicrotask(refresh);
  return { update: ({ docChanged }) => docChanged && queueMicrotask(refresh) };
});

/**
 * Returns the last keyword that touches a range, if there is one.
 * @param {EditorState} state
 * @param {number} start
 * @param {number} end
 */
function keywordIn(state, start, end) {
  /** @type {{ name: string, from: number, to: number }[]} */
  const found = [];
  state.field(colours.field).between(start, end, (from, to, { spec }) => {
    if (spec.keyword) found.push({ name: spec.keyword, from, to });
  });
  return found.at(-1);
}

/** @param {string} name - of a keyword */
function helpCard(name) {
  const { syntax, meaning, example } = keywords()[name];
  return Object.assign(make("div", make("b", syntax), ` — ${meaning}. Example: `, make("code", example)), { className: "card" });
}

const hovering = hoverTooltip((view, position) => {
  const word = keywordIn(view.state, position, position);
  return word ? { pos: word.from, end: word.to, create: () => ({ dom: helpCard(word.name) }) } : null;
});

const hint = [...element("help").childNodes];
/** A finger cannot hover, so the help on the last keyword before the caret stands under the editor. */
const helping = EditorView.updateListener.of(({ state, view }) => {
  const { head } = state.selection.main;
  const word = view.hasFocus && keywordIn(state, state.doc.lineAt(head).from, head);
  element("help").replaceChildren(...(word ? helpCard(word.name).childNodes : hint));
});

/** @param {CompletionContext} context */
async function complete({ state, pos, explicit }) {
  const { completions } = await query({ kind: "GetCompletions", before_caret: state.sliceDoc(0, pos), is_asked_for: explicit });
  if (!completions) return null;
  const options = completions.names.map((label) => ({ label, detail: keywords()[label].meaning }));
  return { from: pos - completions.typed, options, filter: false };
}

/**
 * Takes the chosen completion, or else the first.
 * @param {EditorView} view
 */
function takeCompletion(view) {
  if (!currentCompletions(view.state).length) return false;
  if (!selectedCompletion(view.state)) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

const theme = EditorView.theme({
  ".card": { padding: "0.3rem 0.5rem" },
  ".cm-completionDetail": { color: "var(--quiet)", fontStyle: "normal" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { maxWidth: "100%", font: "inherit" },
});

export const language = () => [
  colours.field,
  EditorView.decorations.from(colours.field),
  colouring,
  hovering,
  helping,
  // Nothing is chosen at first, so that Enter still ends a line whose last letters begin a keyword.
  autocompletion({ override: [complete], selectOnOpen: false, icons: false, interactionDelay: 0 }),
  keymap.of([{ key: "Tab", run: takeCompletion }]),
  theme,
];
