// A modal dialog, and a button that copies text.

import { button, h } from "../ui/dom.js";

/**
 * Opens a dialog, which is removed again when it closes.
 * @param {string} title
 * @param {...(import("../ui/dom.js").Child | import("../ui/dom.js").Child[])} content
 */
export function openDialog(title, ...content) {
  const head = h(
    "header",
    {},
    h("h2", {}, title),
    button("Close", () => dialog.close()),
  );
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    head,
    h("div", { class: "dialog-body", tabindex: 0 }, ...content),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * @param {string} label
 * @param {() => string} text
 */
export function copyButton(label, text) {
  const copy = button(
    label,
    async () => {
      try {
        await navigator.clipboard.writeText(text());
        copy.textContent = "Copied";
        setTimeout(() => (copy.textContent = label), 1500);
      } catch {
        // A page from plain HTTP has no clipboard.
        const box = h(
          "textarea",
          { readonly: true, rows: 4, "aria-label": "Text to copy" },
          text(),
        );
        openDialog("Copy this", box);
        box.select();
      }
    },
    { "aria-live": "polite" },
  );
  return copy;
}
