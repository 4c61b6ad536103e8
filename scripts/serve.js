// A static file server on loopback: `node scripts/serve.js FOLDER [PORT]`.

import { hash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** @type {Map<string, Buffer>} By the content's hash, as a static host keeps them ready. */
const gzipped = new Map();

/** @param {Buffer} content */
function compressed(content) {
  const key = hash("sha1", content);
  if (!gzipped.has(key)) gzipped.set(key, gzipSync(content));
  return gzipped.get(key);
}

/**
 * Serves as GitHub Pages does: gzipped, and open to other origins.
 * @param {string} folder
 * @param {{ port?: number, headers?: Record<string, string> }} [options] Port 0 picks a free one.
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, { port = 0, headers = {} } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const { pathname } = new URL(request.url ?? "/", "http://localhost");
      // Normalising a path that starts at the root keeps it inside the folder.
      const path = normalize(decodeURIComponent(pathname).replace(/\/$/, "/index.html"));
      const body = compressed(await readFile(join(folder, path)));
      response.writeHead(200, {
        "access-control-allow-origin": "*",
        "content-encoding": "gzip",
        "content-type": TYPES[extname(path)] ?? "application/octet-stream",
        ...headers,
      });
      response.end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      const close = () => server.close().closeAllConnections();
      resolve({ url: `http://127.0.0.1:${address.port}/`, close });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await serve(process.argv[2], { port: Number(process.argv[3] ?? 8080) });
  console.log(`Roughline is at ${url}`);
}
