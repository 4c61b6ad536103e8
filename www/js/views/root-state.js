// What the styles, the charts and the tests read from the page's or the element's root.

import { APPEARANCE_EVENT } from "../ui/chart-view.js";
import { isDoubtful } from "./trust.js";

/**
 * @param {import("../engine/calculator.js").Calculator} calculator
 * @param {HTMLElement} root
 */
export function markState(calculator, root) {
  calculator.watch(
    () => {
      const { units } = calculator.valid.texts;
      root.dataset.state = calculator.state;
      root.toggleAttribute("data-doubtful", isDoubtful(calculator.result));
      root.toggleAttribute("data-provisional", calculator.result?.isProvisional === true);
      if (root.dataset.units === units) return;
      root.dataset.units = units;
      dispatchEvent(new Event(APPEARANCE_EVENT));
    },
    "change",
    "result",
  );
}
