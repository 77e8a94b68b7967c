// What CodeMirror marks: findings, breakpoints, and where a program has stopped or failed.

import { setDiagnostics } from "@codemirror/lint";
import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker } from "@codemirror/view";

/** @import { EditorState, RangeValue } from "@codemirror/state" */
/** @import { Finding, Marks, Span } from "../protocol.d.ts" */

/**
 * Returns a place to keep ranges that Python has given. They move with the text until new ones come.
 * @template {RangeValue} T
 * @param {RangeSet<T>} none
 */
export function rangesFromPython(none) {
  /** @type {import("@codemirror/state").StateEffectType<RangeSet<T>>} */
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => none,
    update: (ranges, { effects, changes }) => effects.find((each) => each.is(replace))?.value ?? ranges.map(changes),
  });
  return { field, replace };
}

/**
 * @param {EditorState} state
 * @param {Span} span
 */
export function rangeOf({ doc }, { row, start, end }) {
  const { from, to } = doc.line(Math.min(row, doc.lines));
  return { from: Math.min(from + start, to), to: Math.min(from + end, to) };
}

const breakpoint = new (class extends GutterMarker {
  elementClass = "breakpoint";
})();
const breakpoints = rangesFromPython(/** @type {RangeSet<GutterMarker>} */ (RangeSet.empty));
const places = rangesFromPython(Decoration.none);

const theme = EditorView.theme({
  ".cm-gutters": { border: "none", background: "#ffffff0a", cursor: "pointer" },
  ".cm-gutterElement": { width: "1.7em", textAlign: "center" },
  ".cm-gutterElement::before": { content: '"●"', color: "#ffffff12" },
  ".cm-gutterElement:hover::before": { color: "#ff6b5766" },
  ".cm-gutterElement.breakpoint::before": { color: "#ff6b57" },
  ".cm-line.stopped-row": { background: "#e9a23b24 !important", boxShadow: "inset 3px 0 var(--accent)" },
  ".cm-line.failed-row": { background: "#ff6b5724 !important", boxShadow: "inset 3px 0 #ff6b57" },
  ".stopped": { borderRadius: "2px", outline: "1px solid var(--accent)" },
  ".failed, .failed *": { borderRadius: "2px", background: "#b3261e", color: "#fff !important" },
  // CodeMirror's own underline is an inline picture, which the security policy forbids.
  ".cm-lintRange": { backgroundImage: "none", textDecoration: "underline wavy var(--accent)", textDecorationSkipInk: "none" },
  ".cm-lintRange-error": { backgroundColor: "#ff6b5733", textDecorationColor: "#ff6b57" },
  ".cm-diagnostic": { whiteSpace: "pre-wrap" },
});

/** @param {(row: number) => void} onClick - of the margin */
export function margin(onClick) {
  const clickable = gutter({
    markers: (view) => view.state.field(breakpoints.field),
    renderEmptyElements: true,
    domEventHandlers: {
      mousedown: () => true, // The focus stays where it is.
      click(view, line) {
        onClick(view.state.doc.lineAt(line.from).number);
        return true;
      },
    },
  });
  return [breakpoints.field, places.field, EditorView.decorations.from(places.field), clickable, theme];
}

/**
 * @param {EditorView} view
 * @param {Finding[]} findings
 * @param {Marks} marks
 */
export function showMarks(view, findings, marks) {
  const { state } = view;
  /** @param {number} row */
  const startOf = (row) => rangeOf(state, { row, start: 0, end: 0 }).from;
  const decorations = Object.entries({ stopped: marks.stopped, failed: marks.failed }).flatMap(([name, span]) => {
    if (!span) return [];
    const { from, to } = rangeOf(state, span);
    const row = Decoration.line({ class: `${name}-row` }).range(startOf(span.row));
    return from < to ? [row, Decoration.mark({ class: name, attributes: { title: marks.error } }).range(from, to)] : [row];
  });
  /** @type {import("@codemirror/lint").Diagnostic[]} */
  const diagnostics = findings.flatMap(({ span, is_error: isError, text }) =>
    span ? [{ ...rangeOf(state, span), severity: isError ? "error" : "warning", message: text }] : [],
  );
  const effects = [
    places.replace.of(Decoration.set(decorations, true)),
    breakpoints.replace.of(RangeSet.of(marks.breakpoints.map((row) => breakpoint.range(startOf(row))))),
  ];
  view.dispatch(setDiagnostics(state, diagnostics), { effects });
}
