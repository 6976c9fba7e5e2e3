// The two programs that the tests drive, which TEXELMILL and CHROMIUM name.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

const { TEXELMILL, CHROMIUM } = process.env;
assert(TEXELMILL && CHROMIUM, "set TEXELMILL and CHROMIUM, as tests/run does");

export const texelmill = (/** @type {string[]} */ ...words) => execFileSync(TEXELMILL, words, { encoding: "utf8", stdio: "pipe" });

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".wasm": "application/wasm" };

/**
 * Serves `folder`, and starts a headless browser with WebGPU. Both stop after the last test.
 * @param {string} folder
 */
export async function startBrowser(folder) {
  const server = createServer((request, response) => {
    const file = path.join(folder, new URL(request.url ?? "", "http://localhost").pathname);
    response.setHeader("content-type", TYPES[path.extname(file)] ?? "text/javascript");
    fs.readFile(file, (error, bytes) => response.writeHead(error ? 404 : 200).end(bytes));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    // The last three let a headless browser show a WebGPU canvas.
    args: [
      "--enable-unsafe-webgpu",
      "--use-webgpu-adapter=swiftshader",
      "--enable-features=Vulkan",
      "--use-vulkan=swiftshader",
      "--use-angle=swiftshader",
    ],
  });
  after(async () => {
    await browser.close();
    server.close();
  });
  return { browser, origin: `http://127.0.0.1:${port}` };
}
