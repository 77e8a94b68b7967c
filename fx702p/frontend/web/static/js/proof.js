// The comparison of the listing with the printout.

import { button, byId, element, make, onClick } from "./dom.js";

/** @import { ProofView, Reply, Send } from "./protocol.d.ts" */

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
 * @returns {(reply: Reply) => void}
 */
export function connectProof(send) {
  const progressBar = byId("progress", HTMLProgressElement);
  const fold = byId("proof", HTMLDetailsElement);

  onClick("verify", () => send({ kind: "Verify", mend: false }));
  onClick("mend", () => send({ kind: "Verify", mend: true }));
  for (const id of ["misprint", "see-misprint"]) onClick(id, () => send({ kind: "OpenEspina", as_printed: true }));
  onClick("cancel", () => send({ kind: "Cancel" }));

  return ({ proof, has_own_printout: hasOwnPrintout }) => {
    const isNeeded = hasOwnPrintout || (proof && proof.state !== "none");
    if (isNeeded && !fold.open) {
      fold.open = true;
      if (proof?.state === "working") fold.scrollIntoView({ block: "nearest" });
    }
    if (!proof) return;
    const { state, progress, summary, legend, mends, lines } = proof;
    element("searching").hidden = state !== "working";
    if (progress) progressBar.value = progress;
    else progressBar.removeAttribute("value");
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
