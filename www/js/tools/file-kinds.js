// What a dropped file is, by its name or else by how it opens, and so which tool it is for.

const TOOL_OF = {
  touchstone: "measured",
  loss: "measured",
  design: "export",
  board: "stackup",
  dk: "stackup",
  scan: "scan",
};

/** A table's heading lies within so many bytes. */
const HEADING_WITHIN = 4000;

/**
 * @param {File} file
 * @returns {Promise<keyof typeof TOOL_OF>}
 */
export async function kindOf(file) {
  if (/\.([sxyzhg]\d+p|ts)$/i.test(file.name)) return "touchstone";
  if (/\.json$/i.test(file.name)) return "design";
  if (/\.kicad_/i.test(file.name)) return "board";
  if (!/\.([ct]sv|txt)$/i.test(file.name)) return "scan";
  // Without its zeros, UTF-16 reads well enough.
  const start = await file
    .slice(0, HEADING_WITHIN)
    .text()
    .catch(() => "");
  const heading = start.replaceAll("\0", "");
  if (!/hz/i.test(heading)) return "scan";
  if (/(db|np)[ _]*(\/|per)[ _\d]*[cmiµu]/i.test(heading)) return "loss";
  return /\b(df|tan|tand|tangent|dissipation)\b/i.test(heading) ? "dk" : "scan";
}

/** @param {File} file */
export const toolFor = async (file) => TOOL_OF[await kindOf(file)];
