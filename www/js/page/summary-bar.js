// Z0, the loss and the cost of roughness, kept in view whenever the answer itself is not.

import { fill, h } from "../ui/dom.js";
import { decibels } from "../ui/format.js";
import { unitsOf } from "../ui/units.js";
import { impedanceFigure, lossOver } from "../views/line-figures.js";

/**
 * @param {HTMLElement} bar
 * @param {import("../engine/calculator.js").Calculator} calculator
 * @param {Element[]} answer The parts of the answer that it stands in for.
 */
export function summaryBar(bar, calculator, answer) {
  const outOfView = new Set();
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, intersectionRatio } of entries) {
        if (intersectionRatio < 0.99) outOfView.add(target);
        else outOfView.delete(target);
      }
      bar.hidden = outOfView.size === 0 || scrollY === 0;
    },
    { threshold: 0.99 },
  );
  for (const part of answer) observer.observe(part);
  addEventListener("scroll", () => (bar.hidden = outOfView.size === 0 || scrollY === 0));
  // A phone's keyboard pans the page under whatever is fixed to its top.
  const followKeyboard = () => (bar.style.top = `${visualViewport?.offsetTop ?? 0}px`);
  for (const event of ["scroll", "resize"]) visualViewport?.addEventListener(event, followKeyboard);

  calculator.watch(() => {
    if (!calculator.result) return;
    const { point, inputs } = calculator.result;
    const { length } = inputs.design.line;
    const { total, roughness } = lossOver(point, length);
    const figures = [
      impedanceFigure(point),
      [`Loss over ${unitsOf(calculator).length(length, "run")}`, decibels(total)],
      ["Roughness", decibels(roughness)],
    ];
    fill(
      bar,
      figures.map(([name, value]) => h("span", {}, `${name} `, h("b", {}, value))),
    );
  }, "result");
}
