// Prints the time, in ms, that this process's first analysis takes. Its argument is the design.

import init, { analyze } from "../pkg/index.js";
import { median } from "./measure.js";

await init();
const design = JSON.parse(process.argv[2]);
console.log(median(1, () => analyze(design)));
