// `make bench`: every speed, memory and size target. It fails if one is missed.

import { cpus } from "node:os";

import init from "../pkg/index.js";
import { benchLimits } from "./limits.js";
import { benchPage } from "./page.js";
import { stopPeer } from "./peer.js";
import { benchSolver } from "./solver.js";
import { benchStudies } from "./studies.js";
import { benchWave } from "./wave.js";

console.log(`     ${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
const { memory } = await init();
await benchSolver(memory);
await benchWave(memory);
stopPeer();
benchStudies();
benchLimits();
await benchPage();
