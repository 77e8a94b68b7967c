// Runs precompile.py in Pyodide: node precompile.mjs PYODIDE_FOLDER WORK_FOLDER

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { pathToFileURL } from "node:url";

const [runtime, folder] = argv.slice(2);
/** @type {typeof import("pyodide")} */
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")).href);
const pyodide = await loadPyodide({ indexURL: runtime });

pyodide.unpackArchive(new Uint8Array(readFileSync(join(folder, "python.zip"))), "zip", { extractDir: "/app" });
pyodide.runPython(readFileSync(new URL("precompile.py", import.meta.url), "utf8"));
for (const name of ["python.zip", "python_stdlib.zip"]) {
  writeFileSync(join(folder, name), pyodide.FS.readFile(`/tmp/${name}`));
}
