// Guards Rq against a file that is read otherwise than it describes itself, and against form
// that passes for roughness.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import init, { readSurface } from "../../pkg/index.js";
import { NEEDS_SHARED, SHARED, assertClose, codes, inputFile, normals } from "../support/common.js";

await init();

const sample = (name, options) => readSurface(inputFile(`scans/${name}`), options);
const lines = (count, line) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n") + "\n";
const sign = (index) => [1, -1, -1, 1][index % 4];
/** ±3 on a steep plane, in a pattern that has no tilt of its own. */
const height = (x, y = 0) => 3 * sign(x) * sign(y) + 20.5 * x - 7.25 * y;
/** The heights of a map of 8 × 12, one to a line. */
const pixels = (line) =>
  lines(96, (index) => line(height(index % 8, index >> 3), index % 8, index >> 3));
const matrix = (cell = (z) => z, separator = "\t") =>
  lines(12, (y) =>
    lines(8, (x) => cell(height(x, y)))
      .trim()
      .replaceAll("\n", separator),
  );

test("each made-up scan gives its known Rq", () => {
  for (const [name, nanometres, options] of [
    ["profile_with_intensity.csv", 2.822],
    ["profile_with_remarks.csv", 2.822],
    ["profile_valid_flag.hfm", 19.1],
    ["nanoscope_three_channels.txt", 16.88],
    ["nanoscope_height_phase.txt", 16.88],
    ["nanoscope_one_channel_tilted.txt", 16.88],
    ["wyko_waves.asc", 16.88],
    ["zygo_no_data.xyz", 16.96],
    ["short_signature.sdf", 19.1],
    ["bcr_missing_points.sdf", 50.44],
    ["olympus_long_header.sdf", 50.51],
    ["afm_row_offsets.txt", 14.77, { level: "rows" }],
  ]) {
    const scan = sample(name, options);
    assertClose(scan.rq, nanometres * 1e-9, 0.005);
    assert.deepEqual([codes(scan), scan.lateral_in_metres], [[], true], name);
  }
});

const ZYGO = `1 8 1 0 "Mon"\n0 0 2 1 1 255\n0 0 8 12\n""\n""\n""\n0 0.5 6.5536e-07 0 1 0 4e-07 17\n8 12 0 0 0 0 0 ""\n0 0 1 33 0 0 0.1 60.0 2 50\n1 1 100 0 0 0 0 0 0\n0 ""\n1 5\n`;
const wyko = (flags) =>
  `Wyko ASCII Data File Format ${flags}\nX Size,12\nY Size,8\nBlock Name,Type,Length,Value\nPixel_size,7,4,0.001\n`;

test("what a file says of itself is believed", () => {
  for (const text of [
    `intensity,z (nm),x (mm)\n${lines(16, (x) => `${x * x},${height(x)},${x}`)}`,
    `Point;Position [µm];Remark;Height [nm]\n${lines(16, (x) => `P${x};${x};fine, I think;${height(x)}`)}`,
    `x (um),z (nm),remark\n${lines(16, (x) => `${x},${height(x)},${x % 5 ? "" : "dust?"}`)}`,
    `x (um) z (nm)\n${lines(16, (x) => `${x} ${height(x)} ${x % 15 ? "" : "end of pass"}`)}`,
    `X;Y;valid\n[mm];[nm];[1/0]\n${lines(20, (x) => (x < 16 ? `${x};${height(x)};1` : `${x};0;0`))}`,
    `x,height_nm,invalid\n${lines(20, (x) => (x < 16 ? `${x},${height(x)},false` : `${x},0,true`))}`,
    `Meta Data\nScan Length,16 µm\n\nData\nLateral(µm),Total Profile(Å),,\n${lines(16, (x) => `${x},${10 * height(x)},,`)}`,
    `Height (nm)\n${lines(16, (x) => height(x).toFixed(2).replace(".", ","))}`,
    `x (mm),y (um),z (nm)\n${lines(16, (x) => `${x},${x},${height(x)}`)}`,
    `x (nm);z (pm)\n${lines(16, (x) => `${(500 * x).toLocaleString("de")};${(1000 * height(x) + 0.5).toLocaleString("de")}`)}`,
    `x (um),z (nm),remark\n${lines(16, (x) => `${x},${height(x)},${x ? "ok" : '"two\nlines"'}`)},,\n16,#DIV/0!,\nInf,0,`,
    `# x-pixels = 8\n# y-pixels = 12\n# z-unit = nm\n${pixels((z) => z)}`,
    `NODATA_value 0.125\nZ unit: nm\n${matrix()}${"0.125\t".repeat(8)}`,
    `Wavelength: 500 nm\nx (um),z (waves)\n${lines(16, (x) => `${x},${height(x) / 500}`)}`,
    `Z scale: 0.25 nm\n${matrix((z) => 4 * z)}`,
    `Height in nm\ny\\x,0,1,2,3,4,5,6,7\n${lines(12, (y) => `${y},${matrix(undefined, ",").split("\n")[y]}`)}`,
    `# Channel: Phase\n# Width: 8 µm\n# Height: 12 µm\n# Value units: deg\n${matrix((z) => z * z)}# Channel: Height\n# Width: 8 µm\n# Height: 12 µm\n# Value units: nm\n${matrix()}`,
    `"\\*File list"\n"\\Samps/line: 512"\n"\\Lines: 512"\n"\\*Ciao image list"\n"\\Samps/line: 8"\n"\\Number of lines: 12"\nDeformation(nm)  Height(µm)\n${pixels((z) => `${z * z}  ${z / 1000}`)}`,
    `${wyko("0,0,1")}Wavelength,7,4,500\nMult,6,2,2\nImage,3,96,\n${matrix((z) => z * z, ",")}RAW_DATA,3,384,\n${matrix((z) => z / 250, ",")}`,
    `${wyko("1,1,1")}RAW_DATA,3,384,\n${pixels((z, x, y) => `${y},${x},${z}`)}`,
    `Zygo ASCII Data File - Format 2\n${ZYGO}"1X"\n#\n7 9\n#\n${matrix((z) => 100 * z, " ")}#\n`,
  ]) {
    let scan;
    assert.doesNotThrow(() => (scan = readSurface(text)), text);
    assert.ok(Math.abs(scan.rq / 3e-9 - 1) < 1e-6, `${scan.rq}\n${text}`);
  }
});

test("where several channels could be the height, one is chosen by name", () => {
  const trace = (gain) => lines(16, (x) => `${x},${gain * height(x)}`);
  for (const [text, channels] of [
    [
      `x (um),Trace (nm),Retrace (nm)\n${lines(16, (x) => `${x},${height(x)},${2 * height(x)}`)}`,
      ["Trace (nm)", "Retrace (nm)"],
    ],
    [
      `x1 (um),z1 (nm),x2 (um),z2 (nm)\n${lines(16, (x) => `${x},${height(x)},${3 * x},${2 * height(x)}`)}`,
      ["z1 (nm)", "z2 (nm)"],
    ],
    [
      `Z unit: nm\n${lines(16, (x) => `${x} ${height(x)} ${2 * height(x)}`)}`,
      ["column 2", "column 3"],
    ],
    [
      `Trace 1\nx (um),z (nm)\n${trace(1)}Trace 2\nx (um),z (nm)\n${trace(2)}`,
      ["Trace 1", "Trace 2"],
    ],
  ]) {
    const asksByName = ({ field, message }) => field === "channel" && message.includes(channels[1]);
    assert.throws(() => readSurface(text), asksByName, text);
    assert.throws(() => readSurface(text, { channel: "other" }), { field: "channel" });
    for (const [index, channel] of channels.entries()) {
      const scan = readSurface(text, { channel });
      assertClose(scan.rq, 3e-9 * (index + 1), 1e-6);
      assert.deepEqual([scan.channel, scan.channels], [channel, channels]);
    }
  }
});

test("nothing is assumed or dropped in silence", () => {
  const profile = lines(16, (x) => `${x},${height(x)}`);
  for (const [text, code] of [
    [`um,nm\n7\n${profile}`, "lines_skipped"],
    [`um,nm\n${profile}Mean,153.75\n`, "lines_skipped"],
    [`um,nm\n${profile.replace("\n8,", "\n# 7.5,160\n8,")}`, "lines_skipped"],
    [`x,z (nm),mask\n${lines(16, (x) => `${x},${height(x)},${x % 2}`)}`, "flag_ignored"],
    [`Height (nm)\n${lines(1024, (x) => height(x))}`, "shape_assumed"],
  ])
    assert.deepEqual(codes(readSurface(text)), [code], text);
  for (const [text, message] of [
    [`x (um),Phase (deg)\n${profile}`, /no column is a height/],
    [`Z unit: nm\n${matrix((z) => (z < 0 ? `(${-z})` : z))}`, /is not a number/],
    [
      `Lateral um,Raw nm\n${lines(16, (x) => `${(0.156 * x).toFixed(1)},`)}`,
      /no column is a height/,
    ],
    [`x (um),z (?m)\n${profile}`, /does not state the unit/],
    [`x (um),z (nm)\n${profile}${profile}`, /same ground more than once/],
    [
      String(inputFile("scans/nanoscope_height_phase.txt")).replace(/\n.*\r\n$/, ""),
      /claims 12 × 10 points, but the file holds 119/,
    ],
    [String(inputFile("scans/zygo_no_data.xyz")).replace(/11 9.*\n#\n?$/, ""), /claims 12 × 10/],
    [
      String(inputFile("scans/wyko_waves.asc")).replace("\t0.018217", ""),
      /line 10: this row has 11/,
    ],
  ])
    assert.throws(() => readSurface(text), message, text);
});

test("each levelling removes its own form exactly", () => {
  // The product of two such patterns has no part of second degree, nor any line in a row.
  const rough = (x, y) => 3 * sign(x) * sign(y) * (x < 4 ? 1 : -1) * (y < 4 ? 1 : -1);
  for (const [level, form, code] of [
    ["quadratic", (x, y) => x * x - 2 * x * y + 0.5 * y * y, "form"],
    ["rows", (x, y) => ((y * 37) % 11) * (9 + x), "row_offsets"],
  ]) {
    const z = (x, y) => rough(x, y) + form(x, y);
    const grid = lines(8, (y) => lines(8, (x) => z(x, y)).replaceAll("\n", " "));
    const points = lines(64, (i) => `${i % 8} ${i >> 3} ${z(i % 8, i >> 3)}`);
    for (const text of [grid, points]) {
      assertClose(readSurface(text, { unit: "nm", level }).rq, 3e-9, 1e-9);
      const plain = readSurface(text, { unit: "nm" });
      assert.ok(codes(plain).includes(code));
      assertClose(plain.proposals.find((proposal) => proposal.level === level).rq, 3e-9, 1e-9);
    }
  }
  assert.throws(() => sample("wyko_waves.asc", { level: "cubic" }), { field: "level" });
});

test("plain noise is not taken for form", () => {
  const normal = normals(1);
  for (let trial = 0; trial < 100; trial++) {
    const text = lines(10, () => lines(12, normal).replaceAll("\n", " "));
    assert.deepEqual(readSurface(text, { unit: "nm" }).proposals, []);
  }
});

test("the filter's end zones are left out", () => {
  const scan = sample("profile_bowed.csv", { cutoff: "80 µm" });
  assert.ok(scan.rq > 4.7e-9 && scan.rq < 5e-9, `${scan.rq}`);
  // 40 µm at each end, in steps of 0.25 µm.
  assert.ok(Math.abs(scan.trimmed - 320) <= 2);
  assert.ok(codes(sample("profile_bowed.csv", { cutoff: "400 µm" })).includes("short_scan"));
});

test("a real profile's bow is pointed out, with both figures", NEEDS_SHARED, () => {
  const bytes = readFileSync(`${SHARED}/surface/dektak-1.csv`);
  const { warnings, proposals } = readSurface(bytes);
  assert.match(
    warnings.at(-1).message,
    /94\.2 nm as it stands, and 8\.9\d nm with a cut-off of 80 µm/,
  );
  const { level, cutoff, rq } = proposals.at(-1);
  assertClose(readSurface(bytes, { level, cutoff }).rq, rq, 1e-6);
});
