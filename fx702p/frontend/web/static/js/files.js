// Files in and out: opening, dropping, downloading, the cassette and the clipboard.

import { button, byId, element, make, onClick, say } from "./dom.js";

/** @import { Attachment, Reply, Send } from "./protocol.d.ts" */

const LARGEST = 2 ** 20 + 1; // enough for Python to see that a file is too large

/** @param {File} file */
async function packed(file) {
  const bytes = new Uint8Array(await file.slice(0, LARGEST).arrayBuffer());
  return [file.name, btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))];
}

/** @param {Attachment} attachment */
const unpacked = ({ data }) => Uint8Array.from(atob(data), (character) => character.charCodeAt(0));

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} text
 * @param {string} what
 */
export async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
    say(`${what} is copied.`);
  } catch {
    say(`The browser does not allow copying, so here it is:\n${text}`);
  }
}

/**
 * @param {Send} send
 * @returns {(reply: Reply) => void}
 */
export function connectFiles(send) {
  const chooser = byId("file", HTMLInputElement);
  const audio = byId("audio", HTMLAudioElement);

  /** @param {FileList | null | undefined} files */
  async function open(files) {
    try {
      if (files?.length) send("open", await Promise.all([...files].slice(0, 20).map(packed)));
    } catch {
      say("That could not be read. Is it a folder?");
    }
    chooser.value = "";
  }

  for (const id of ["open", "import"]) onClick(id, () => chooser.click());
  chooser.addEventListener("change", () => open(chooser.files));
  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", kind === "dragover");
      if (kind === "drop") open(event.dataTransfer.files);
    });
  }
  for (const choice of element("editor").querySelectorAll("button")) {
    const { suffix } = choice.dataset;
    if (suffix) choice.addEventListener("click", () => send("download", suffix));
  }
  onClick("play", () => send("cassette"));
  onClick("export", () => send("export"));
  onClick("link", () => send("link"));

  /** @param {string} name */
  const storedItem = (name) =>
    make("li", name, button("Open", () => send("open_stored", name)), button("Download", () => send("download_stored", name)));

  return (reply) => {
    if (reply.download) download(reply.download.name, unpacked(reply.download));
    if (reply.link) copy(new URL(reply.link, location.href).href, "The link");
    if (reply.stored) element("stored").replaceChildren(...reply.stored.map(storedItem));
    if (reply.cassette) {
      URL.revokeObjectURL(audio.src);
      audio.src = URL.createObjectURL(new Blob([unpacked(reply.cassette)], { type: "audio/wav" }));
      element("load-command").textContent = reply.cassette.command;
      element("cassette").hidden = false;
      audio.play().catch(() => say("Press play when the calculator is ready to load."));
    }
  };
}
