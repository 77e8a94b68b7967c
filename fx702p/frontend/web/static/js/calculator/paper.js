// The printer's paper.

import { element, onClick } from "../dom.js";
import { copy, download } from "../files.js";
import { recall, remember } from "../storage.js";

const MAX_ROWS = 6000; // An endless program prints faster than anyone reads.
// A long paper is slow to draw, so it is drawn only a few times a second.
const SHORT_PAPER_ROWS = 200;
const REDRAW_MS = 250;

const paper = element("paper");
let rows = recall("paper").split("\n").slice(0, -1);
let timer = 0;

const text = () => rows.map((row) => `${row}\n`).join("");

function draw() {
  timer = 0;
  paper.textContent = text();
  paper.scrollTop = paper.scrollHeight;
  remember("paper", paper.textContent);
}

/** @param {string[]} more */
export function print(more) {
  rows = [...rows, ...more].slice(-MAX_ROWS);
  timer ||= setTimeout(draw, rows.length < SHORT_PAPER_ROWS ? 0 : REDRAW_MS);
}

onClick("copy-paper", () => copy(text(), "The paper"));
onClick("save-paper", () => download("paper.txt", text()));
onClick("tear", () => {
  rows = [];
  draw();
});
if (rows.length) draw();
