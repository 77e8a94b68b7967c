// The end of Run Espina: his five figures, both curves and the ceiling, and his results beside ours.

import { byId, element, make } from "./dom.js";

/** @import { Chart, Point } from "./protocol.d.ts" */

// The edges of the plot within the SVG's viewBox.
const LEFT = 26;
const RIGHT = 352;
const TOP = 16;
const BOTTOM = 172;
const YEARS_PER_TICK = 40;
const POPULATION_PER_TICK = 5000; // in thousands

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/**
 * @param {number} first
 * @param {number} last
 * @param {number} step
 */
const ticks = (first, last, step) => Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);

/** @param {Chart} chart */
function shapesOf({ figures, first_curve: first, fitted_curve: fitted, ceiling }) {
  const [firstYear, lastYear] = [fitted[0][0], fitted[fitted.length - 1][0]];
  const highest = Math.max(ceiling, ...first.map(([, population]) => population));
  const x = (/** @type {number} */ year) => LEFT + 6 + ((year - firstYear) / (lastYear - firstYear)) * (RIGHT - LEFT - 12);
  const y = (/** @type {number} */ population) => BOTTOM - (population / highest) * (BOTTOM - TOP);
  const points = (/** @type {Point[]} */ curve) => curve.map(([year, population]) => `${x(year)},${y(population)}`).join(" ");
  return [
    ...ticks(0, highest, POPULATION_PER_TICK).flatMap((population) => [
      shape("path", { class: "grid", d: `M${LEFT} ${y(population)}H${RIGHT}` }),
      shape("text", { x: LEFT - 5, y: y(population) + 4, "text-anchor": "end" }, String(population / 1000)),
    ]),
    ...ticks(firstYear, lastYear, YEARS_PER_TICK).map((year) =>
      shape("text", { x: x(year), y: BOTTOM + 15, "text-anchor": "middle" }, String(year)),
    ),
    shape("path", { class: "ceiling", d: `M${LEFT} ${y(ceiling)}H${RIGHT}` }),
    shape("text", { class: "ceiling", x: LEFT + 4, y: y(ceiling) - 5 }, `ceiling K: ${(ceiling / 1000).toFixed(1)} million`),
    shape("polyline", { class: "first", points: points(first) }),
    shape("polyline", { class: "fitted", points: points(fitted) }),
    ...figures.map(([year, population]) => shape("circle", { cx: x(year), cy: y(population), r: 3.2 })),
  ];
}

/** @param {Chart} chart */
export function showChart(chart) {
  element("outcome").hidden = !chart.figures.length;
  if (!chart.figures.length) return;
  byId("plot", SVGGElement).replaceChildren(...shapesOf(chart));
  for (const [name, ...values] of chart.results) {
    element(`result-${name}`).replaceChildren(make("th", name), ...values.map((value) => make("td", value)));
  }
  element("outcome").scrollIntoView({ block: "nearest" });
}
