// Draws the glass: the 5×7 dots, the annunciators and the step counter.

import { byId, element } from "../dom.js";

/** @import { Glass } from "../protocol.d.ts" */

const PITCH = 10; // from one dot to the next
const ALL_DOTS = Array(7).fill(0b11111);

// Each segment's x, y, width and height, and the segments that each digit lights.
const SEGMENTS = [[2, 0, 7, 2.4], [9, 2, 2.4, 9], [9, 13, 2.4, 9], [2, 21.6, 7, 2.4], [0, 13, 2.4, 9], [0, 2, 2.4, 9], [2, 10.8, 7, 2.4]];
/** @type {Record<string, string>} */
const DIGITS = { 0: "012345", 1: "12", 2: "01346", 3: "01236", 4: "1256", 5: "02356", 6: "023456", 7: "012", 8: "0123456", 9: "012356", "-": "6" };

/** @param {number[]} box */
const rectangle = ([x, y, width, height]) => `M${x} ${y}h${width}v${height}h${-width}z`;

/**
 * Returns the outline of a character's dots, as SVG path data.
 * @param {number[]} rows - of five bits each
 * @param {number} column
 */
function glyph(rows, column) {
  const dots = rows.flatMap((bits, y) =>
    [0, 1, 2, 3, 4].filter((x) => bits & (16 >> x)).map((x) => [(column * 6 + x) * PITCH, y * PITCH, 9, 9]),
  );
  return dots.map(rectangle).join("");
}

/**
 * Returns the outline of a seven-segment digit, as SVG path data.
 * @param {string} digit
 * @param {number} column
 */
function figure(digit, column) {
  const lit = [...(DIGITS[digit] ?? "")].map((index) => SEGMENTS[Number(index)]);
  return lit.map(([x, y, ...size]) => rectangle([x + column * 15 + 4, y + 1, ...size])).join("");
}

/**
 * @param {string} id
 * @param {string[]} shapes
 */
function draw(id, shapes) {
  byId(id, SVGPathElement).setAttribute("d", shapes.join(""));
}

draw("unlit", Array(20).fill(ALL_DOTS).map(glyph));
byId("segments", SVGPathElement).setAttribute("transform", "skewX(-7)");

/** @param {Glass} glass */
export function showGlass({ text, dots, cursor, annunciators, counter, is_on: isOn }) {
  element("power").setAttribute("aria-checked", String(isOn));
  element("calculator").classList.toggle("busy", counter === "-");
  if (element("text").textContent !== text) element("text").textContent = text;
  draw("dots", dots.map(glyph));
  draw("cursor", cursor === null ? [] : [glyph([0, 0, 0, 0, 0, 0, 0, 0b11111], cursor)]);
  draw("segments", [...counter.padStart(4)].map(figure));
  byId("counter", SVGSVGElement).ariaLabel = `Step counter ${counter}`.trim();
  for (const sign of element("annunciators").children) {
    sign.classList.toggle("lit", annunciators.includes(sign.textContent ?? ""));
  }
}
