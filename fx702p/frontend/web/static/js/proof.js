// The comparison of the listing with the printout.

import { button, byId, element, make, onClick } from "./dom.js";

/** @import { ProofView, Send } from "./protocol.d.ts" */

/** @param {ProofView["lines"]} lines */
function showLines(lines) {
  const rows = lines.map(({ printout, mark, emulator, verdict }) =>
    Object.assign(make("tr", ...[printout, mark, emulator].map((text) => make("td", text))), { title: verdict }),
  );
  const comparison = element("comparison");
  element("lines").replaceChildren(...rows);
  comparison.hidden = !rows.length;
  const firstOfInterest = rows.find((row) => !["same", "typography"].includes(row.title));
  comparison.scrollTop = firstOfInterest ? firstOfInterest.offsetTop - comparison.clientHeight / 3 : 0;
}

/**
 * @param {Send} send
 * @returns {(proof: ProofView) => void}
 */
export function connectProof(send) {
  const progressBar = byId("progress", HTMLProgressElement);

  onClick("verify", () => send({ kind: "Verify", mend: false }));
  onClick("mend", () => send({ kind: "Verify", mend: true }));
  onClick("misprint", () => send({ kind: "OpenEspina", as_printed: true }));
  onClick("cancel", () => send({ kind: "Cancel" }));

  return ({ state, progress, summary, legend, mends, lines, note }) => {
    element("searching").hidden = state !== "working";
    if (progress) progressBar.value = progress;
    else progressBar.removeAttribute("value");
    element("note").textContent = note;
    element("summary").textContent = summary;
    element("summary").classList.toggle("agrees", state === "agrees");
    element("legend").textContent = legend;
    const choices = Array.from({ length: mends }, (_, position) =>
      button(mends > 1 ? `Apply mend ${position + 1}` : "Apply the mend", () => send({ kind: "ApplyMend", position })),
    );
    element("mends").replaceChildren(...choices);
    showLines(lines);
    if (state === "agrees" || state === "disagrees") {
      // The verdict comes last, so that it stays in view if there is no room for both.
      for (const id of ["comparison", "summary"]) element(id).scrollIntoView({ block: "nearest" });
    }
  };
}
