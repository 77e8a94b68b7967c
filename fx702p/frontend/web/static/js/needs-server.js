// A browser runs no module from a file, so this plain script is all that can say so.

if (location.protocol === "file:") {
  for (const id of ["loading", "message"]) document.getElementById(id)?.toggleAttribute("hidden", true);
  document.getElementById("needs-server")?.toggleAttribute("hidden", false);
}
