// The printer's paper.

import { element, onClick } from "./dom.js";
import { copy, download } from "./files.js";
import { recall, remember } from "./storage.js";

const ROLL = 6000; // rows that are kept; an endless program prints faster than anyone reads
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
  rows = [...rows, ...more].slice(-ROLL);
  timer ||= setTimeout(draw, rows.length < 200 ? 0 : 250);
}

onClick("copy-paper", () => copy(text(), "The paper"));
onClick("save-paper", () => download("paper.txt", text()));
onClick("tear", () => {
  rows = [];
  draw();
});
if (rows.length) draw();
