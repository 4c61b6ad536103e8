// The lengths of measured lines, from the names of their files. A name that could mean two lengths
// gives none, unless what the names have in common settles it.

/**
 * One way to read a name.
 * @typedef {object} Reading
 * @property {string} length With its unit.
 * @property {string} pattern The name around the length.
 * @property {boolean} isSafe Whether it could be believed of a name that stands alone.
 * @property {number} [label] The number before a length that could instead be its decimals.
 */

/** Digits, what may be a decimal mark, more digits, and a unit. */
const QUANTITY = /(?:(\d+)([.,p_-])|(\.|p))?(\d+)[ _]?(mm|mils?|cm|inch|in|[uµμ]m?)(?![a-z\d])/g;
/** What stands before a size that is not the length. */
const OTHER_SIZE = /(?:^|[^a-z])(?:w|g|s|h|t|width|gap|space|height|thick|rq|pitch)[ _=-]?$/;
/** A hyphen that joins two words is no sign. */
const MINUS = /(?<=^|[ _=(])[-−]$|(?:minus|neg)[ _]?$|(?<=^|[ _])m$/;

/**
 * @param {string} fileName
 * @returns {Reading[]}
 */
function readings(fileName) {
  const name = fileName.toLowerCase().replace(/\.(?:[a-z]\d+p|ts|txt)$/, "");
  return [...name.matchAll(QUANTITY)].flatMap((match) => {
    const [text, whole = "", mark, bareMark, digits, typedUnit] = match;
    const unit = typedUnit.replace(/^[uµμ]m?$/, "µm").replace(/(?<=mil)s|(?<=in)ch/, "");
    const [before, after] = [name.slice(0, match.index), name.slice(match.index + text.length)];
    if (OTHER_SIZE.test(before)) return [];

    /** @type {(lead: string, number: string, isSafe: boolean) => Reading} */
    const reading = (lead, number, isSafe) => {
      const [sign = ""] = MINUS.exec(lead) ?? [];
      return {
        length: `${Number(number) * (sign ? -1 : 1)} ${unit}`,
        pattern: `${lead.slice(0, lead.length - sign.length)}§${after}`,
        // "m1" may be a metal layer.
        isSafe: isSafe && sign !== "m",
      };
    };
    if (!mark && !bareMark) return [reading(before, digits, true)];
    const decimal = `${whole}.${digits}`;
    const asWhole = reading(before + whole + (mark ?? bareMark), digits, false);
    // The p of "strip3mm" or "gap3mm" ends a word, and that of "linep3mm" or "_p3mm" does not.
    if (bareMark === "p" && /(?:^|[^a-z])ga$/.test(before)) return [];
    if (bareMark === "p" && /(?:stri|chi|to|ste|loo)$/.test(before))
      return [{ ...asWhole, isSafe: true }];
    if (bareMark) return [reading(before, decimal, /(?:^|[ _=-]|line)$/.test(before)), asWhole];
    if (mark === "," && digits.length === 3 && Number(whole) > 0) return [];
    if (".,p".includes(mark) || Number(whole) === 0) return [reading(before, decimal, true)];
    // "line_2_5mm" is 2.5 mm, or the second line and 5 mm.
    return [reading(before, decimal, false), { ...asWhole, label: Number(whole) }];
  });
}

/**
 * Whether `group` gives different lengths, as a set of lines must.
 * @param {Reading[]} group
 */
const varies = (group) => new Set(group.map(({ length }) => length)).size > 1;

/**
 * Whether the names could be numbered lines, as in `line_1_5mm` and `line_2_10mm`.
 * @param {Reading[][]} names
 */
function looksNumbered(names) {
  const numbered = names.flatMap((own) => own.filter(({ label }) => label !== undefined));
  const labels = new Set(numbered.map(({ label }) => label));
  const lengths = new Set(numbered.map(({ length }) => length));
  return (
    numbered.length === names.length &&
    labels.size === names.length &&
    lengths.size === names.length
  );
}

/**
 * The length in each of `fileNames`, with its unit, or "" where it must be asked for.
 * @param {string[]} fileNames
 */
export function lengthsIn(fileNames) {
  const names = fileNames.map(readings);
  const patterns = new Set(names.flat().map(({ pattern }) => pattern));
  const groups = [...patterns]
    .map((shared) => names.flatMap((own) => own.find(({ pattern }) => pattern === shared) ?? []))
    .filter(varies);
  return names.map((own) => {
    const sharing = groups.filter((group) => group.some((reading) => own.includes(reading)));
    const most = Math.max(...sharing.map((group) => group.length));
    const [best, rival] = sharing.filter((group) => group.length === most);
    if (best && !rival) {
      const members = names.filter((other) => other.some((reading) => best.includes(reading)));
      return looksNumbered(members)
        ? ""
        : (best.find((reading) => own.includes(reading))?.length ?? "");
    }
    const safe = own.filter(({ isSafe }) => isSafe);
    const isAlone = new Set(own.map(({ pattern }) => pattern.split("§")[1])).size === 1;
    return safe.length === 1 && isAlone ? safe[0].length : "";
  });
}
