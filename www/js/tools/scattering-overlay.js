// One measured file's S-parameters, on the model's charts.

import { MEASURED_COLOUR } from "./fit-results.js";

/** @import { LineFile } from "./measured-files.js" */
/** @import { Page } from "../page/start.js" */

/**
 * Keeps one file's S-parameters on the charts, at the design's port impedance.
 * @param {Page} page
 * @returns {(file: LineFile | undefined) => void}
 */
export function scatteringOverlay({ calculator, newEngine, setOverlay }) {
  const engine = newEngine();
  /** @type {LineFile | undefined} */
  let shown;
  let port = 0;
  async function show(file = shown) {
    engine.cancel();
    port = calculator.number("zport") ?? 0;
    if (!file) return setOverlay("touchstone", {});
    const network = await engine.run("touchstone", [
      file.bytes,
      { name: file.name, port_impedance: port },
    ]);
    // A pair's charts show its odd mode, which no one entry of a four-port is.
    if (network.ports !== 2) return setOverlay("touchstone", {});
    const curve = (/** @type {Float64Array} */ re, /** @type {Float64Array} */ im) => [
      {
        label: file.name,
        x: network.frequency,
        y: re.map((part, index) => 20 * Math.log10(Math.hypot(part, im[index]))),
        colour: MEASURED_COLOUR,
      },
    ];
    setOverlay("touchstone", {
      s11: curve(network.s11_re, network.s11_im),
      s21: curve(network.s21_re, network.s21_im),
    });
  }
  calculator.addEventListener(
    "change",
    () => shown && calculator.number("zport") !== port && show(),
  );
  return (file) => show((shown = file));
}
