// Files in and out: opening, dropping, downloading, the cassette and the clipboard.

import { ask } from "./dialogs.js";
import { button, byId, element, make, onClick, say } from "./dom.js";
import { showUnsaved } from "./storage.js";

/** @import { Attachment, Reply, Send, StoredFile } from "./protocol.d.ts" */

const MAX_BYTES = 2 ** 20 + 1; // enough for Python to see that a file is too large
const MAX_FILES = 20;

/** @param {File} file */
async function packed(file) {
  const bytes = new Uint8Array(await file.slice(0, MAX_BYTES).arrayBuffer());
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
      if (files?.length) send({ kind: "OpenFiles", files: await Promise.all([...files].slice(0, MAX_FILES).map(packed)) });
    } catch {
      say("That could not be read. If it is a folder, open the files in it.");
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
    if (suffix) choice.addEventListener("click", () => send({ kind: "Download", suffix }));
  }
  onClick("play", () => send({ kind: "PlayCassette" }));
  onClick("export", () => send({ kind: "ExportMemory" }));
  onClick("link", () => send({ kind: "CopyLink" }));

  /** @param {StoredFile} file */
  function storedItem({ name, title, saved, preview }) {
    async function confirmDelete() {
      if (!(await ask(`Delete ${title}? Undo cannot bring it back.`, "Keep it", "Delete it"))) return;
      send({ kind: "DeleteStored", name });
      element("stored-title").focus(); // The button that had the focus is about to go.
    }
    const when = saved ? `, ${new Date(saved * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" })}` : "";
    const item = make(
      "li",
      Object.assign(make("span", title + when), { title: preview }),
      button("Open", () => send({ kind: "OpenStored", name })),
      button("Download", () => send({ kind: "DownloadStored", name })),
      button("Delete", confirmDelete),
    );
    item.dataset.name = name;
    return item;
  }

  return (reply) => {
    if (reply.download) download(reply.download.name, unpacked(reply.download));
    if (reply.link) copy(new URL(reply.link, location.href).href, "The link");
    if (reply.stored) element("stored").replaceChildren(...reply.stored.map(storedItem));
    showUnsaved();
    if (reply.cassette) {
      URL.revokeObjectURL(audio.src);
      audio.src = URL.createObjectURL(new Blob([unpacked(reply.cassette.sound)], { type: "audio/wav" }));
      element("load-command").textContent = reply.cassette.command;
      element("cassette").hidden = false;
      audio.play().catch(() => say("Press play when the calculator is ready to load."));
    }
  };
}
