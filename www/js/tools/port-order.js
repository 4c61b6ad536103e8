// The user's word on how a pair's four ports are numbered.

import { labelled, menu } from "../ui/field.js";

/** @type {[string, string][]} */
const ORDERS = [
  ["", "Automatic"],
  ["1-2, 3-4", "1 to 2, and 3 to 4"],
  ["1-3, 2-4", "1 to 3, and 2 to 4"],
  ["1-4, 2-3", "1 to 4, and 2 to 3"],
  ["D1 C1 D2 C2", "Mixed: D1 C1 D2 C2"],
  ["D1 D2 C1 C2", "Mixed: D1 D2 C1 C2"],
];

/** @param {() => void} changed */
export function portOrder(changed) {
  const select = menu(ORDERS, { oninput: changed });
  return {
    element: labelled("Port order", select).element,
    value: () => select.value || undefined,
    /** Other files may be numbered otherwise. */
    reset: () => void (select.value = ""),
  };
}
