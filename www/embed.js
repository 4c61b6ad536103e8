// The iframe mode: one element, whose attributes come from the address.

import "./element.js";

const element = /** @type {HTMLElement} */ (document.querySelector("rough-line"));

function follow() {
  const parts = `${location.search.slice(1)}&${location.hash.slice(1)}`.split("&");
  const isAttribute = (/** @type {string} */ part) => /^(inputs|theme)=/.test(part);
  const attributes = new URLSearchParams(parts.filter(isAttribute).join("&"));
  for (const name of ["inputs", "theme"]) {
    const value = attributes.get(name);
    if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
  element.setAttribute("design", parts.filter((part) => !isAttribute(part)).join("&"));
}

document.body.style.margin = "0";
addEventListener("hashchange", follow);
follow();
