// Sensible designs to start from, and the fields that go with each choice of line or material.

import { readLink, readSettings, readTexts } from "../../roughline.js";
import { designOf } from "../engine/catalogue.js";
import { THINNEST_FOIL, hasFilmOnBoard, materialNamed, processOf } from "../engine/materials.js";
import { textsFor } from "../ui/field-text.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Texts } from "../engine/catalogue.js" */
/** @import { KnownMaterial, Process } from "../engine/materials.js" */

/** @typedef {"coplanar" | "grounded" | "microstrip" | "stripline"} LineType */

/** What the page opens on when its address names nothing. */
export const OPENING = "preset=alumina-100";

const BOARD =
  "process=board&units=mm&t=1oz&angle=70&len=50mm&h=0.254mm&er=3.48&tand=0.0037&fref=10GHz" +
  "&rq=1um&rq_top=1.4um&rq_side=0.35um&f=10GHz&budget=extra_db&budget_db=0.25";
/** Typical of liquid photo-imageable masks. */
const MASK = "cover_h=25um&cover_h_metal=15um&cover_er=3.8&cover_tand=0.025";
const NO_COVER = { cover_h: "", cover_h_metal: "" };
const OUTER_LAYER = `${MASK}&plating=50nm:41MS/m;4um:1.4MS/m`;

/** @type {Record<Process, Record<LineType, string>>} Each is a 50 Ω line with no warning. */
const STARTS = {
  wafer: {
    coplanar: OPENING,
    grounded: `${OPENING}&w=41um&gap=25um&backed=true&via_offset=30um`,
    microstrip: `${OPENING}&kind=microstrip&wg=&w=101um&h=100um`,
    stripline: `${OPENING}&kind=stripline&wg=&w=34um&h=100um&above1_h=100um&above1_er=9.9&above1_tand=0.0001`,
  },
  board: {
    coplanar: `${BOARD}&${OUTER_LAYER}&w=0.9mm&gap=0.1mm&wg=1mm&h=0.508mm`,
    grounded: `${BOARD}&${OUTER_LAYER}&w=0.46mm&gap=0.2mm&wg=0.6mm&backed=true&via_offset=0.2mm`,
    microstrip: `${BOARD}&${OUTER_LAYER}&kind=microstrip&w=0.54mm&gap=0.2mm`,
    stripline: `${BOARD}&kind=stripline&w=0.26mm&gap=0.2mm&above1_h=0.289mm&above1_er=3.48&above1_tand=0.0037`,
  },
};

/**
 * The fields that load an example. Pins and the tools' settings stay, so that examples can be
 * compared, but a wafer's limit on roughness would not suit a board. Someone in mils stays in mils.
 * @param {string} link
 * @param {Texts} current
 * @returns {Texts}
 */
export function exampleTexts(link, current) {
  const { texts, resolved } = readLink(link);
  const process = processOf(resolved?.values ?? {});
  const usualUnits = process === "board" ? "mm" : "um";
  const keepsUnits =
    current.units.startsWith("mil") || (current.units === "" && texts.units === "");
  const { budget, budget_db: limit } = texts;
  const keepsLimit =
    !texts.process && process === processOf(readTexts(current).resolved?.values ?? {});
  return {
    ...designOf(texts),
    ...(!keepsLimit && { budget, budget_db: limit }),
    units: keepsUnits ? current.units : usualUnits,
  };
}

/**
 * @param {Texts} texts
 * @returns {LineType}
 */
export function lineTypeOf({ kind, backed }) {
  if (kind === "microstrip" || kind === "stripline") return kind;
  return backed === "true" ? "grounded" : "coplanar";
}

/** @type {(process: Process, type: LineType, current: Texts) => Texts} */
export const startTexts = (process, type, current) => exampleTexts(STARTS[process][type], current);

/**
 * Whether the design is still the start of its kind, with nothing of the user's in it.
 * @param {Calculator} calculator
 */
export function isUnedited({ process, sheet: { texts } }) {
  const start = designOf(readLink(STARTS[process][lineTypeOf(texts)]).texts);
  return Object.entries(start).every(([key, text]) => texts[key] === text);
}

/** @param {boolean} isOn */
export const maskTexts = (isOn) => (isOn ? readSettings(MASK).texts : NO_COVER);

/**
 * A fence a gap's width into the grounds, or halfway across grounds too narrow for that.
 * @param {Calculator} calculator
 * @param {boolean} isOn
 */
export function viaTexts(calculator, isOn) {
  if (!isOn) return { via_offset: "" };
  const offset = Math.min(calculator.number("gap") ?? 0, (calculator.number("wg") ?? Infinity) / 2);
  return textsFor(calculator, { via_offset: offset }, 2);
}

/**
 * @param {Calculator} calculator
 * @param {boolean} isOn
 */
export const pairTexts = (calculator, isOn) =>
  isOn
    ? textsFor(calculator, { pair_gap: (calculator.number("w") ?? 0) / 2 }, 1)
    : { pair_gap: "" };

/** @param {Texts} texts A substrate's. */
const asFirstLayerAbove = (texts) => ({
  above1_er: texts.er,
  above1_tand: texts.tand,
  above1_sigma: texts.sigma_sub,
  above1_er_in_plane: texts.er_in_plane,
});

/**
 * Makes the user's own design another type of line. Its sizes and materials stay.
 * @param {Calculator} calculator
 * @param {LineType} type
 * @returns {Texts}
 */
export function retypedTexts(calculator, type) {
  const { texts } = calculator.valid;
  const [was, isCoplanar] = [lineTypeOf(texts), type === "coplanar" || type === "grounded"];
  const changes = {
    kind: isCoplanar ? "coplanar" : type,
    backed: String(type === "grounded"),
    ...viaTexts(calculator, type === "grounded"),
  };
  // A plane's width is not a side ground's.
  if (isCoplanar !== (texts.kind === "coplanar")) {
    const span = (calculator.number("w") ?? 0) + 2 * (calculator.number("gap") ?? 0);
    Object.assign(changes, isCoplanar ? textsFor(calculator, { wg: span }, 2) : { wg: "" });
  }
  if (type === "stripline" && !texts.above1_h) {
    const height = (calculator.number("h") ?? 0) + (calculator.number("t") ?? 0);
    Object.assign(changes, asFirstLayerAbove(texts), textsFor(calculator, { above1_h: height }));
  }
  // Only a board's outer layers are masked and finished.
  if (calculator.process === "board" && type === "stripline")
    Object.assign(changes, NO_COVER, { plating: "" });
  if (calculator.process === "board" && was === "stripline")
    Object.assign(changes, readSettings(OUTER_LAYER).texts);
  if (was === "stripline" && !texts.above2_h) Object.assign(changes, { above1_h: "" });
  return changes;
}

/**
 * What must change with a substrate, and how to say so. A laminate has foil, and a wafer a film.
 * @param {Calculator} calculator
 * @param {KnownMaterial} substrate
 * @returns {{ texts: Texts, remark: string }}
 */
export function substrateTexts(calculator, substrate) {
  const { process = calculator.process } = substrate;
  const { values } = calculator.inputs;
  const isBuriedInIt = values.kind === "stripline" && values.above1_er === values.er;
  const texts = {
    ...substrate.texts,
    ...(isBuriedInIt && asFirstLayerAbove(substrate.texts)),
    process,
  };
  const isThick = Number(values.t) >= THINNEST_FOIL;
  const isNewProcess = process !== calculator.process;
  if (process === "board" && (isNewProcess || hasFilmOnBoard(values))) {
    const foil = materialNamed("foil", "Standard electrodeposited foil");
    const copper = { ...materialNamed("metal", "Copper").texts, ...(!isThick && { t: "0.5 oz" }) };
    return {
      texts: { ...texts, ...copper, ...foil.texts },
      remark: `A laminate has foil, so the metal is now ${isThick ? "" : "½ oz of "}standard electrodeposited copper.`,
    };
  }
  if (!isNewProcess) return { texts, remark: "" };
  const film = materialNamed("foil", "Electroplated film");
  return {
    texts: { ...texts, ...film.texts, ...NO_COVER, plating: "", ...(isThick && { t: "2" }) },
    remark: "A wafer has no foil, finish or mask, so the metal is now a bare electroplated film.",
  };
}
