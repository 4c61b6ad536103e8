// Makes a line 50 Ω at 100 GHz, then asks how smooth its metal must be.

import init, { analyze, roughnessBudget, screen, synthesize } from "roughline";

await init();

const draft = {
  line: { width: "50 µm", gap: "20 µm", thickness: "2 µm" },
  substrate: { height: "200 µm", eps_r: 9.9 },
  roughness: { rq: "50 nm" },
  frequencies: ["100 GHz"],
};
const design = synthesize(draft, { solve_for: "gap", z0: 50, frequency: "100 GHz" });
const line = analyze(design);
const rule = screen({ rq: "50 nm", frequency: "100 GHz" });
const budget = roughnessBudget(design, { kind: "extra_percent", limit: 10 });

console.log(`Gap ${(design.line.gap * 1e6).toFixed(1)} µm gives ${line.z0_re[0].toFixed(1)} Ω.`);
console.log(
  `The screening rule passes up to ${(Number(rule.max_frequency) / 1e9).toFixed(0)} GHz.`,
);
console.log(`For 10% extra loss, keep Rq below ${(Number(budget.max_rq) * 1e9).toFixed(0)} nm.`);
