// Keeps the address and the calculator in step.

import { readLink } from "../../roughline.js";

/** @import { Calculator } from "../engine/calculator.js" */

/** Changes with less than this between them, in milliseconds, are one step for Back. */
const PAUSE = 800;
/** Browsers refuse to rewrite the address more often than about this, in milliseconds. */
const THROTTLE = 300;

/**
 * The page's own address with a link's parameters.
 * @param {string} link
 */
export const addressOf = (link) => `${location.href.split(/[?#]/)[0]}#${link}`;

/**
 * @param {Calculator} calculator
 * @param {import("./start.js").Page["notify"]} notify
 */
export function followAddress(calculator, notify) {
  let [written, lastChange, lastWrite, timer] = ["", -Infinity, -Infinity, 0];
  /** @type {Element | null} */
  let lastFocus = null;

  /** @param {"pushState" | "replaceState"} method */
  function write(method) {
    clearTimeout(timer);
    [written, lastWrite] = [calculator.valid.link, performance.now()];
    try {
      history[method](null, "", addressOf(written));
    } catch {
      // A sandboxed frame may not change its address. Copy link still works.
    }
  }

  function read() {
    const sheet = readLink(location.search + location.hash);
    const problems = sheet.problems.map(({ key, message }) => `${key}: ${message}`);
    notify(
      problems.length > 0
        ? "Part of this link could not be read. The rest is loaded, with defaults for these:"
        : "",
      problems,
    );
    [written, lastChange] = [sheet.link, -Infinity];
    calculator.load(sheet);
    write("replaceState");
  }

  calculator.addEventListener("change", () => {
    if (calculator.valid.link === written) return;
    const now = performance.now();
    const isNewStep = now - lastChange > PAUSE || document.activeElement !== lastFocus;
    [lastChange, lastFocus] = [now, document.activeElement];
    if (isNewStep) return write("pushState");
    clearTimeout(timer);
    timer = setTimeout(() => write("replaceState"), lastWrite + THROTTLE - now);
  });
  addEventListener("popstate", read);
  read();
}
