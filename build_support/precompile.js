// Usage: node precompile.js PYODIDE_FOLDER CHECKOUT OUTPUT_FOLDER. Runs precompile.py in Pyodide.
import { readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const [runtime, checkout, output] = process.argv.slice(2);
const pyodide = await loadPyodide({ packageBaseUrl: `${runtime}/` });
await pyodide.loadPackage("numpy");
pyodide.mountNodeFS("/checkout", checkout);
pyodide.mountNodeFS("/output", output);
pyodide.runPython(readFileSync(new URL("precompile.py", import.meta.url), "utf8"));
