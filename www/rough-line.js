// Loads the <rough-line> element. This file works as a classic script and as a module, because
// documentation generators differ in which they write.
{
  const script = document.currentScript;
  const base = script instanceof HTMLScriptElement ? new URL(".", script.src).href : "./";
  import(`${base}element.js`);
}
