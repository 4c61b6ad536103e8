// Lines for the tests of time responses and circuit models.

/** The quasi-TEM solver with no estimates, whose line is causal. */
export const QUASI_TEM = { solver: "field", dispersion: false, radiation: false };

export const BOARD = {
  line: { kind: "stripline", width: 150e-6, thickness: 17e-6, length: 0.2 },
  substrate: { height: 170e-6, eps_r: 3.6, loss_tangent: 0.008 },
  layers_above: [{ height: 190e-6, eps_r: 3.6, loss_tangent: 0.008 }],
  roughness: { rq: 1e-6 },
  models: { solver: "field" },
  frequencies: [40e9],
};

/** It has about 70 Ω of resistance at DC. */
export const WAFER = {
  line: { width: 4e-6, gap: 4e-6, thickness: 0.4e-6, length: 4e-3 },
  substrate: { height: 300e-6, eps_r: 11.9, conductivity: 1 },
  metal: { conductivity: 3.5e7 },
  roughness: { rq: 20e-9 },
  models: QUASI_TEM,
  frequencies: [110e9],
};

export const PAIR = { ...BOARD, line: { ...BOARD.line, width: 110e-6, pair_gap: 150e-6 } };

/** About 85 Ω. */
export const LOSSLESS = {
  line: { kind: "microstrip", width: 100e-6, thickness: 17e-6, length: 0.05 },
  substrate: { height: 200e-6, eps_r: 4 },
  metal: { conductivity: 1e30 },
  models: QUASI_TEM,
  frequencies: [40e9],
};

/** The value of a sampled curve at `x`, on straight lines between its samples. */
export function valueAt(xs, ys, x) {
  let [low, high] = [0, xs.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

export const largest = (values) => values.reduce((most, it) => Math.max(most, Math.abs(it)), 0);

/** The same stream of numbers from 0 to 1 for the same seed. */
export const uniforms = (seed) => () => (seed = (seed * 48271 + 11) % 2147483647) / 2147483647;

/**
 * The same lines for the same `count`: boards and wafers of each kind, two in five of them pairs.
 * Every other one is 100 wavelengths long at its one frequency.
 */
export function seededLines(count, solver) {
  const random = uniforms(20230104);
  const between = (low, high) => low * (high / low) ** random();
  return Array.from({ length: count }, (_, index) => {
    const isBoard = index % 4 < 3;
    const kind = ["microstrip", "stripline", "coplanar"][index % 3];
    const width = isBoard ? between(80e-6, 400e-6) : between(3e-6, 60e-6);
    const thickness = isBoard ? between(12e-6, 35e-6) : between(0.3e-6, 2e-6);
    const layer = {
      height: width * (kind === "coplanar" ? between(2, 4) : between(0.4, 1.5)),
      eps_r: isBoard ? between(2.5, 4.6) : between(4, 12.9),
      loss_tangent: isBoard ? between(1e-3, 0.025) : between(1e-4, 3e-3),
    };
    const top = isBoard ? between(5e9, 50e9) : between(20e9, 150e9);
    const filling = { microstrip: 0.65, stripline: 1, coplanar: 0.5 }[kind];
    const wavelength = 3e8 / top / Math.sqrt(1 + filling * (layer.eps_r - 1));
    const length = wavelength * (index % 2 ? between(0.05, 100) : 100);
    const pair = index % 5 < 2 && { pair_gap: width * between(0.5, 2) };
    const grounds = kind === "coplanar" && {
      gap: width * between(0.3, 1),
      ground_width: 3 * width,
    };
    return {
      line: { kind, width, thickness, length, ...pair, ...grounds },
      substrate: layer,
      layers_above: kind === "stripline" ? [{ ...layer, height: layer.height + thickness }] : [],
      roughness: {
        rq: isBoard ? between(0.1e-6, 1.2e-6) : between(5e-9, 30e-9),
        model: random() < 0.3 ? "huray" : "gradient",
      },
      ...(random() < 0.3 && { texture: { area_ratio: between(1.05, 2) } }),
      models: { solver },
      frequencies: [top],
    };
  });
}
