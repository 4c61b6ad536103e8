// Times as ratios to scikit-rf. On shared cores the speed can change twofold within seconds, so
// the two take turns.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

import { median, middle, report } from "./measure.js";

const script = new URL("peer.py", import.meta.url).pathname;
const python = spawn("python3", [script], { stdio: ["pipe", "pipe", "inherit"] });
const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();

/** scikit-rf's time for one line of 401 points, just now, in milliseconds. */
async function peerTime() {
  python.stdin.write("\n");
  const { done, value } = await answers.next();
  if (done) throw new Error("peer.py stopped without giving a time.");
  return Number(value);
}

/**
 * Prints the median time of `work` over scikit-rf's, against its target, and returns it.
 * @param {string} name
 * @param {{ turns: number, runs?: number, most: number }} plan Each turn has `runs` runs.
 * @param {() => unknown} work
 */
export async function againstPeer(name, { turns, runs = 1, most }, work) {
  const ours = [];
  const theirs = [await peerTime()];
  for (let turn = 0; turn < turns; turn++) {
    ours.push(median(runs, work));
    theirs.push(await peerTime());
  }
  const [time, peer] = [middle(ours), middle(theirs)];
  const detail = `${Number(time.toPrecision(3))} ms against ${peer.toFixed(2)}`;
  report(name, time / peer, "× scikit-rf", most, detail);
  return time / peer;
}

export const stopPeer = () => python.stdin.end();
