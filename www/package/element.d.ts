import type { Analysis, Design, InSi, Screening } from "./roughline.js";

/** The `detail` of an element's `result` event. */
export interface RoughLineResult {
  design: InSi<Design>;
  screening: Screening;
  /** Over the design's sweep. */
  line: Analysis;
  /** At the frequency of interest. */
  point: Analysis;
  /** The full page, with this design. */
  link: string;
}

export interface RoughLineElement extends HTMLElement {
  /** The latest result, once there is one. */
  readonly result: RoughLineResult | undefined;
}

declare global {
  interface HTMLElementTagNameMap {
    "rough-line": RoughLineElement;
  }
  interface HTMLElementEventMap {
    result: CustomEvent<RoughLineResult>;
  }
}
