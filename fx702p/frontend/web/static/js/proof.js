// The printout, and its comparison with the listing.

import { button, byId, element, make, onClick } from "./dom.js";
import { recall, remember } from "./storage.js";

/** @import { Proof, Reply, Send } from "./protocol.d.ts" */

/**
 * @param {Send} send
 * @returns {(reply: Reply) => void}
 */
export function connectProof(send) {
  const printout = byId("printout", HTMLTextAreaElement);
  const progress = byId("progress", HTMLProgressElement);

  printout.value = recall("printout");
  printout.addEventListener("input", () => remember("printout", printout.value));
  onClick("verify", () => send("verify", printout.value, false));
  onClick("mend", () => send("verify", printout.value, true));
  onClick("misprint", () => send("espina", true));
  onClick("cancel", () => send("cancel"));

  /** @param {Proof} proof */
  function show({ progress: done, refusal, agrees, summary, legend, mends = 0, lines = [] }) {
    element("searching").hidden = done === undefined;
    if (done) progress.value = done;
    else progress.removeAttribute("value");
    element("summary").textContent = refusal ?? summary ?? "";
    element("summary").classList.toggle("agrees", agrees === true);
    element("legend").textContent = legend ?? "";
    const choices = Array.from({ length: mends }, (_, index) =>
      button(mends > 1 ? `Apply mend ${index + 1}` : "Apply the mend", () => send("apply", index)),
    );
    element("mends").replaceChildren(...choices);

    const rows = lines.map(({ printout: printed, mark, emulator, verdict }) =>
      Object.assign(make("tr", ...[printed, mark, emulator].map((text) => make("td", text))), { title: verdict }),
    );
    const comparison = element("comparison");
    element("lines").replaceChildren(...rows);
    comparison.hidden = !rows.length;
    const telling = rows.find((row) => !["same", "typography"].includes(row.title));
    comparison.scrollTop = telling ? telling.offsetTop - comparison.clientHeight / 3 : 0;
  }

  return (reply) => {
    if (reply.printout !== undefined) {
      printout.value = reply.printout;
      remember("printout", reply.printout);
    }
    if (reply.proof !== undefined) show(reply.proof ?? {});
  };
}
