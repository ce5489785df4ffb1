// Usage: node bundle.js ENTRY OUTPUT. Bundles one ES module, so that pages need no import map.
import { build } from "esbuild";

const [entry, outfile] = process.argv.slice(2);
await build({ entryPoints: [entry], outfile, bundle: true, format: "esm", minify: true });
