// Loads the module and puts the page together.

import init from "../../roughline.js";
import { Calculator } from "../engine/calculator.js";
import { Engine } from "../engine/engine.js";
import { button, fill, h, messageOf } from "../ui/dom.js";
import { answers } from "../views/answers.js";
import { extraFor } from "../views/charts.js";
import { actions } from "./actions.js";
import { followAddress } from "./address.js";
import { chartPanel } from "./chart-panel.js";
import { inputs } from "./inputs.js";
import { manualLinks } from "./manual.js";
import { toolPanel } from "./tool-panel.js";

/** @import { Overlay } from "../views/line-charts.js" */

/**
 * What the parts of the page share.
 * @typedef {object} Page
 * @property {Calculator} calculator
 * @property {() => Engine} newEngine A worker of one's own, so that long work holds nothing up.
 * @property {import("../views/answers.js").HelpLink} help
 * @property {Map<string, Overlay>} overlays Each tool's curves on the main charts.
 * @property {(tool: string, overlay: Overlay) => void} setOverlay
 * @property {(heading: string, details?: string[]) => void} notify Shows a message; "" clears it.
 */

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Page["notify"]} */
function notify(heading, details = []) {
  const list =
    details.length > 0 &&
    h(
      "ul",
      {},
      details.slice(0, 12).map((detail) => h("li", {}, detail)),
    );
  fill(
    part("notice"),
    heading && [h("div", {}, h("p", {}, heading), list), button("Dismiss", () => notify(""))],
  );
  if (heading) part("notice").scrollIntoView({ block: "nearest" });
}

/** @param {{ wasm: () => Promise<WebAssembly.Module>, worker: () => Worker }} source */
export async function start({ wasm, worker }) {
  /** @type {import("../engine/engine.js").Runtime} */
  const runtime = { worker };
  const newEngine = () => new Engine(runtime);
  const engine = newEngine();
  // The worker starts while the module downloads.
  engine.prepare();
  try {
    runtime.module = await wasm();
    await init({ module_or_path: runtime.module });
  } catch (error) {
    return notify(
      `The solver could not start: ${messageOf(error)}. It needs a browser with WebAssembly SIMD.`,
    );
  }
  const calculator = new Calculator(engine, extraFor);
  // First, so that the worker is solving while the rest of the page is built.
  followAddress(calculator, notify);

  const overlays = new Map();
  /** @type {Page["setOverlay"]} */
  const setOverlay = (tool, overlay) => {
    overlays.set(tool, overlay);
    calculator.dispatchEvent(new Event("overlay"));
  };
  const page = {
    calculator,
    newEngine,
    help: manualLinks(calculator),
    overlays,
    setOverlay,
    notify,
  };
  fill(part("actions"), actions(page));
  fill(part("answers"), answers(calculator, page.help));
  // Lets the verdict paint before the form is built.
  await new Promise((resolve) => setTimeout(resolve));
  fill(part("inputs"), inputs(calculator));
  fill(part("charts"), chartPanel(page));
  fill(part("tools"), toolPanel(page));
  calculator.watch(() => (document.body.dataset.state = calculator.state), "change", "result");
}
