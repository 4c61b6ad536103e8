// The calculator inside one element.

import { readLink } from "../../roughline.js";
import { Calculator } from "../engine/calculator.js";
import { library } from "../engine/catalogue.js";
import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, setText } from "../ui/dom.js";
import { field, fieldGrid, goToField } from "../ui/field.js";
import { answers } from "../views/answers.js";
import { CHARTS, PAPER_OPENING, extraFor, showChart } from "../views/charts.js";
import { liveCrossSection } from "../views/cross-section.js";
import { faceSummary } from "../views/face-summary.js";
import { markState } from "../views/root-state.js";

const DEFAULT_INPUTS = "width gap rq frequency";
/** The element's own attributes, and those that any element may have. */
const NOT_A_FIELD =
  /^(design|inputs|theme|page|id|class|style|title|lang|dir|hidden|slot|part|role|tabindex|markdown|(data|aria)-.*|on.*|_.*)$/;

/** @param {string} name A key, an alias or a path, with `-` or `_`. */
function keyOf(name) {
  const plain = name.replaceAll("-", "_");
  return library().fields.find(({ key, aliases, input }) =>
    [key, ...aliases, input].includes(plain),
  )?.key;
}

export class Widget {
  #calculator;
  #form = h("div");
  #problems = h("p", { class: "problem", role: "alert" });
  #view = new ChartView(() => this.#calculator.valid.texts.name);
  /** @type {Map<string, HTMLElement>} */
  #fields = new Map();
  #host;
  #page;
  /** @type {object | undefined} */
  detail;
  /** @type {import("../engine/calculator.js").Result | undefined} */
  #announced;

  /**
   * @param {HTMLElement} host
   * @param {HTMLElement} root
   * @param {URL} page
   * @param {ConstructorParameters<typeof Calculator>[0]} engines
   */
  constructor(host, root, page, engines) {
    const calculator = (this.#calculator = new Calculator(engines, extraFor));
    this.#host = host;
    this.#page = page;
    this.update(["design", "inputs"]);

    const help = (/** @type {string} */ topic, /** @type {string} */ text) =>
      this.#link(text, `&help=${topic}`, "help");
    const links = {
      help,
      toLimit: this.#link("Change the limit", "&tool=budget"),
      toFoils: this.#link("Compare the foils", "&tool=compare"),
      toPaper: this.#link("See the paper's figures", `&chart=${PAPER_OPENING}`),
    };
    // A narrow iframe has room for the drawing or the chart, and cannot grow.
    const swap = button("Show the chart", () => {
      const isChart = root.classList.toggle("charted");
      setText(swap, isChart ? "Show the cross-section" : "Show the chart");
    });
    const drawing = liveCrossSection(calculator, (key) => goToField(this.#form, key));
    fill(
      root,
      this.#problems,
      h("div", { class: "design" }, drawing, this.#form, faceSummary(calculator)),
      h("div", { class: "answers" }, answers(calculator, links)),
      this.#view.element,
      h("p", { class: "open" }, swap, this.#link("Open in Roughline", "")),
    );
    markState(calculator, root);
    calculator.watch(
      () => {
        for (const link of root.querySelectorAll("a"))
          link.href = this.#address(link.dataset.suffix);
        swap.hidden = this.#view.element.hidden = calculator.sheet.texts.chart === "none";
        showChart(this.#view, calculator, []);
      },
      "change",
      "result",
    );
    calculator.addEventListener("result", () => this.#announce());
  }

  /** @param {string[]} changed The names of the attributes that changed. */
  update(changed) {
    const calculator = this.#calculator;
    const attributes = [...this.#host.attributes].filter(({ name }) => !NOT_A_FIELD.test(name));
    const parts = attributes.map(
      ({ name, value }) => `${encodeURIComponent(name)}=${encodeURIComponent(value)}`,
    );
    const sheet = readLink([this.#host.getAttribute("design") ?? "", ...parts].join("&"));
    const inputs = (this.#host.getAttribute("inputs") ?? DEFAULT_INPUTS)
      .split(/[\s,]+/)
      .filter((name) => name && name !== "none");

    const { chart } = sheet.texts;
    const problems = [
      ...sheet.problems.map(({ key, message }) => `${key}: ${message}`),
      ...inputs.filter((name) => !keyOf(name)).map((name) => `inputs: "${name}" is not a field.`),
      ...(chart === "none" || CHARTS.some(({ id }) => id === chart)
        ? []
        : [`chart: "${chart}" is not a chart.`]),
    ];
    setText(this.#problems, problems.join("\n"));
    if (changed.includes("inputs"))
      fill(
        this.#form,
        fieldGrid(inputs.flatMap((name) => keyOf(name) ?? []).map((key) => this.#field(key))),
      );

    // One attribute changes only its own field, so that what the reader typed elsewhere stays.
    if (changed.includes("design") || changed.includes("preset")) calculator.load(sheet);
    else
      calculator.set(
        Object.fromEntries(
          changed.flatMap((name) => keyOf(name) ?? []).map((key) => [key, sheet.texts[key]]),
        ),
      );
  }

  /** @param {string} key */
  #field(key) {
    if (!this.#fields.has(key))
      this.#fields.set(
        key,
        field(this.#calculator, key, { slider: /^(w|gap|pair_gap|t|h|len|rq|f)$/.test(key) }),
      );
    return this.#fields.get(key);
  }

  #address(suffix = "") {
    const address = this.#host.getAttribute("page") ?? this.#page;
    const named = URL.canParse(address, document.baseURI) && new URL(address, document.baseURI);
    const page = named && /^(https?|file):$/.test(named.protocol) ? named : this.#page;
    return `${page.href.split("#")[0]}#${this.#calculator.valid.link}${suffix}`;
  }

  /** @type {(text: string, suffix: string, kind?: string) => HTMLElement} */
  #link = (text, suffix, kind) =>
    h(
      "a",
      {
        href: this.#address(suffix),
        target: "_blank",
        rel: "noopener",
        class: kind,
        "data-suffix": suffix,
      },
      text,
    );

  #announce() {
    const { result, state } = this.#calculator;
    const isNew = result?.inputs !== this.#announced?.inputs;
    if (!result || !isNew || state === "busy") return;
    const { inputs, screening, line, point } = (this.#announced = result);
    this.detail = { design: inputs.design, screening, line, point, link: this.#address() };
    this.#host.dispatchEvent(
      new CustomEvent("result", { detail: this.detail, bubbles: true, composed: true }),
    );
  }
}
