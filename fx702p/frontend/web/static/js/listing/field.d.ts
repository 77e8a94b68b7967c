// What the plain text area and CodeMirror have in common. Rows count from 1.

import type { Finding, Marks, Span } from "../protocol.d.ts";

export interface Field {
  text(): string;
  /** Takes a text from Python, and goes to the part that has changed unless it keeps the caret. */
  setText(text: string, keepsCaret: boolean): void;
  hasFocus(): boolean;
  caretRow(): number;
  /** Takes the focus, and selects some characters. */
  select(span: Span): void;
  /** Marks the findings and the debugger's places in the text, if this field can. */
  mark?(findings: Finding[], marks: Marks): void;
}

/** Hears of what a person does in a field. */
export interface FieldListener {
  beforeInput(type: string, replacesSelection: boolean): void;
  /** Plain typing adds or deletes a character, and is neither a paste nor a new line. */
  input(isPlainTyping: boolean): void;
  pasted(text: string): void;
  /** The caret may have moved, or left the field. */
  caretMoved(): void;
}
