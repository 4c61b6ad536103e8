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

/**
 * Only the line's own fields. Pins and the tools' settings stay, so that examples can be compared.
 * @param {string} link
 */
function designTexts(link) {
  const { texts } = readSettings(link);
  return Object.fromEntries(designKeys().map((key) => [key, texts[key] ?? fieldInfo(key).default]));
}

/** @param {import("../engine/calculator.js").Calculator} calculator */
function presetMenu(calculator) {
  const presets = library().presets.map(({ id, name, link }) => ({
    id,
    name,
    texts: designTexts(link),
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
    if (preset) calculator.set(preset.texts);
  });
  calculator.watch(() => {
    const isLoaded = (/** @type {(typeof presets)[0]} */ { texts }) =>
      Object.entries(texts).every(([key, text]) => text === calculator.sheet.texts[key]);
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
