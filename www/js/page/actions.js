// The masthead's controls: examples, sharing and the theme.

import { readSettings } from "../../roughline.js";
import { designKeys, fieldInfo, library } from "../engine/calculator.js";
import { THEME_EVENT } from "../ui/chart-view.js";
import { button } from "../ui/dom.js";
import { menu } from "../ui/field.js";
import { addressOf } from "./address.js";
import { copyButton } from "./dialog.js";
import { openEmbedDialog } from "./embed-dialog.js";

const THEME_KEY = "roughline-theme";

/** @param {import("../engine/calculator.js").Calculator} calculator */
function presetMenu(calculator) {
  const defaults = Object.fromEntries(designKeys().map((key) => [key, fieldInfo(key).default]));
  const presets = library().presets.map(({ id, name, link }) => ({
    id,
    name,
    texts: { ...defaults, ...readSettings(link).texts },
  }));
  const select = menu(
    [
      ["", "Examples…"],
      ...presets.map(({ id, name }) => /** @type {[string, string]} */ ([id, name])),
    ],
    { "aria-label": "Load an example" },
  );
  select.addEventListener("change", () => {
    const preset = presets.find(({ id }) => id === select.value);
    // Pins and the tools' settings stay, so that examples can be compared.
    if (preset)
      calculator.set(Object.fromEntries(designKeys().map((key) => [key, preset.texts[key]])));
  });
  calculator.watch(() => {
    const isLoaded = (/** @type {(typeof presets)[0]} */ { texts }) =>
      designKeys().every((key) => texts[key] === calculator.sheet.texts[key]);
    select.value = presets.find(isLoaded)?.id ?? "";
  }, "change");
  return select;
}

function themeMenu() {
  const select = menu(
    [
      ["auto", "Auto theme"],
      ["light", "Light"],
      ["dark", "Dark"],
    ],
    { "aria-label": "Theme" },
  );
  const apply = () => {
    document.body.dataset.theme = select.value;
    dispatchEvent(new Event(THEME_EVENT));
  };
  select.addEventListener("change", apply);
  try {
    select.value = localStorage.getItem(THEME_KEY) ?? "auto";
    select.addEventListener("change", () => localStorage.setItem(THEME_KEY, select.value));
  } catch {
    // Storage is barred, so the choice lasts for this visit only.
  }
  apply();
  return select;
}

/** @param {import("./start.js").Page} page */
export function actions({ calculator }) {
  return [
    presetMenu(calculator),
    copyButton("Copy link", () => addressOf(calculator.valid.link)),
    button("Embed", () => openEmbedDialog(calculator.valid.link)),
    themeMenu(),
  ];
}
