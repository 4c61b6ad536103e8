// Guards against a wrong length taken from a file's name. "" means that the page asks.

import assert from "node:assert/strict";
import { test } from "node:test";

import { lengthsIn } from "../../www/js/tools/line-lengths.js";

test("a length from a name is right, or is asked for", () => {
  for (const set of [
    { Cascade_line_0450u: "450 µm", cpw_2p5mm: "2.5 mm", "a 1.5 cm": "1.5 cm", CPWG100: "" },
    { line_2_5mm: "" },
    { line_2_5mm: "2.5 mm", line_1mm: "1 mm", line_10mm: "10 mm", thru: "" },
    { line_2_5mm: "2.5 mm", line_7_5mm: "7.5 mm" },
    { line_50__0_5mm: "0.5 mm" },
    {
      line_50__0_0mm: "0 mm",
      line_50__0_5mm: "0.5 mm",
      line_50__1_0mm: "1 mm",
      line_50__6_5mm: "6.5 mm",
    },
    { linep3mm: "0.3 mm" },
    { linep3mm: "0.3 mm", line2p3mm: "2.3 mm" },
    { microstrip3mm: "3 mm", microstrip10mm: "10 mm" },
    { w50um_line_1mm: "1 mm" },
    { cpw_50um_1mm: "" },
    { cpw_50um_1mm: "1 mm", cpw_50um_2500um: "2500 µm" },
    { line_1_5mm: "", line_2_10mm: "", line_3_20mm: "" },
    { line_50_1mm: "", line_50_2mm: "" },
    { "line_-0.5mm": "-0.5 mm", "line-2mm": "2 mm", line_minus1mm: "-1 mm" },
    { line_m1mm: "" },
    { "line_1,250um": "", "line_1,5mm": "1.5 mm" },
  ]) {
    const names = Object.keys(set).map((name) => `${name}.s2p`);
    assert.deepEqual(lengthsIn(names), Object.values(set), String(names));
  }
});
