// Usage: node run_in_pyodide.mjs PYODIDE_FOLDER WHEEL SCRIPT, with the script's `given` on standard input.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, wheel, script] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${folder}/pyodide.mjs`));
const pyodide = await loadPyodide();
pyodide.unpackArchive(new Uint8Array(readFileSync(wheel)), "wheel", { extractDir: "." });
pyodide.globals.set("given", readFileSync(0, "utf8"));
try {
  console.log(pyodide.runPython(readFileSync(script, "utf8")));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
