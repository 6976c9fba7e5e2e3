// The crate itself in headless Chromium: examples/wasm and its probes, which `tests/platforms wasm`
// builds. Bytes are compared with those of the native command's reference.

import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";
import { startBrowser, texelmill } from "./programs.js";

const FORMATS = ["bc1", "bc3", "bc4", "bc4s", "bc5", "bc5s", "bc6h", "bc6hs", "bc7", "astc4x4", "imtc", "astc5x5", "astc6x6", "astc8x8", "astc10x10", "astc12x12", "etc2", "etc2a", "eacr", "eacrg"];

const { browser, origin } = await startBrowser(fileURLToPath(new URL("../../wasm", import.meta.url)));
const folder = fs.mkdtempSync(path.join(tmpdir(), "texelmill-wasm-"));
after(() => fs.rmSync(folder, { recursive: true }));

/**
 * @param {number} width
 * @param {number} height
 * @param {(x: number, y: number) => number[]} texel
 */
function draw(width, height, texel) {
  const image = new PNG({ width, height });
  for (let index = 0; index < width * height; index++) {
    image.data.set(texel(index % width, Math.floor(index / width)), 4 * index);
  }
  return image;
}

// Not whole blocks, with every code in red.
const image = draw(27, 18, (x, y) => [x + 27 * y, 9 * x, (x * x + y * y) % 90 < 40 ? 30 : 200, x < 16 ? 255 : 14 * y]);

/**
 * The reference's blocks, from the largest level down.
 * @param {PNG} source
 * @param {string[]} flags
 */
function reference(source, ...flags) {
  const [input, output] = [path.join(folder, "a.png"), path.join(folder, "a.ktx2")];
  fs.writeFileSync(input, PNG.sync.write(source));
  // The command would convert a PNG's values to linear light for BC6H.
  if (flags.some((flag) => flag.startsWith("bc6h"))) flags.push("--color-space", "linear");
  texelmill("encode", input, "-o", output, "--mips", "--pad", "--device", "cpu", ...flags);
  const file = fs.readFileSync(output);
  const levels = Array.from({ length: file.readUInt32LE(40) }, (_, level) => {
    const [offset, length] = [80, 88].map((at) => file.readUInt32LE(at + 24 * level));
    return file.subarray(offset, offset + length);
  });
  return [...Buffer.concat(levels)];
}

/**
 * Opens `address`, and keeps what its console says.
 * @param {string} address
 * @param {string} [script] runs first
 */
async function open(address, script = "") {
  const page = await browser.newPage();
  /** @type {string[]} */
  const messages = [];
  page.setDefaultTimeout(300_000);
  page.on("console", (message) => message.location().url.endsWith("favicon.ico") || messages.push(message.text()));
  page.on("pageerror", (error) => messages.push(error.message));
  await page.addInitScript(script);
  await page.goto(`${origin}/${address}`);
  return { page, messages };
}

async function openProbes(script = "") {
  // Any document of this origin can import the module.
  const { page, messages } = await open("pkg/probes.js", script);
  /**
   * Calls a method of a new `Probe`.
   * @param {string} settings a format and a quality
   * @param {string} method
   * @param {unknown[]} values
   */
  const call = (settings, method, ...values) =>
    page.evaluate(
      async ({ texels, width, settings, method, values }) => {
        const module = await import(location.href);
        await module.default();
        const probe = await module.Probe.open(new Uint8Array(texels), width, ...settings.split(" "));
        const result = await probe[method](...values);
        return result instanceof Uint8Array ? [...result] : result;
      },
      { texels: [...image.data], width: image.width, settings, method, values },
    );
  return { page, messages, call };
}

/** A script that changes the code of every compute shader. */
const miscompile = (/** @type {string} */ right, /** @type {string} */ wrong) => `
  const create = GPUDevice.prototype.createShaderModule;
  GPUDevice.prototype.createShaderModule = function ({ code, label }) {
    return create.call(this, { label, code: code.includes("@compute") ? code.replaceAll("${right}", "${wrong}") : code });
  };`;

/** @param {import("playwright-core").Page} page */
const outcome = async (page) => (await (await page.waitForSelector(".done, .failed")).textContent()) ?? "";

test("the example compresses its render target and mips to the reference's bytes, and shows them", async () => {
  const { page, messages } = await open("index.html");
  assert.match(await outcome(page), /bytes of blocks/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("a")]);
  const scene = draw(256, 256, (x, y) => [x, y, (x * x + y * y) >> 3, 255]);
  const expected = reference(scene, "-f", "bc7", "-q", "realtime", "--color-space", "linear");
  assert(fs.readFileSync(await download.path()).equals(Buffer.from(expected)));

  const shown = PNG.sync.read(await page.locator("canvas").screenshot());
  for (const [x, y] of [[200, 60], [256 + 100, 30]]) {
    const [red, green] = shown.data.subarray(4 * (y * shown.width + x));
    assert(Math.abs(red - 200) < 8 && Math.abs(green - 60) < 8, `${red}, ${green} at ${x}, ${y}`);
  }
  assert.deepEqual(messages, []);
});

test("every format passes its check, and a target writes the reference's bytes", async () => {
  const { call, messages } = await openProbes();
  for (const format of FORMATS) {
    await call(`${format} realtime`, "check");
    assert.deepEqual(await call(`${format} realtime`, "compress"), reference(image, "-f", format, "-q", "realtime"), format);
  }
  assert.deepEqual(messages, []);
});

test("the reference in WebAssembly writes the native one's bytes", async () => {
  const { call } = await openProbes();
  for (const format of FORMATS) {
    for (const quality of ["realtime", "balanced", "best"]) {
      const settings = `${format} ${quality}`;
      assert.deepEqual(await call(settings, "on_cpu"), reference(image, "-f", format, "-q", quality), settings);
    }
  }
});

test("an sRGB source is read through its plain view when it is said to have one", async () => {
  const { page, call, messages } = await openProbes(`
    const create = GPUTexture.prototype.createView;
    GPUTexture.prototype.createView = function (descriptor) {
      if (descriptor.label === "texelmill source") window.viewed = descriptor.format;
      return create.call(this, descriptor);
    };`);
  const expected = reference(image, "-f", "bc7", "-q", "realtime");
  for (const hasView of [false, true]) {
    assert.deepEqual(await call("bc7 realtime", "compress_srgb", hasView, hasView), expected);
    assert.equal(await page.evaluate("viewed"), hasView ? "rgba8unorm" : "rgba8unorm-srgb");
  }
  assert.deepEqual(messages, []);

  await call("bc7 realtime", "compress_srgb", false, true);
  assert.match(messages.join(), /view format.*texelmill source/s);
});

test("a shader that does not compile reaches the console, the caller's scope and the check", async () => {
  const script = miscompile("@compute", "@no_such_stage");
  const { call } = await openProbes(script);
  assert.match(await call("bc1 realtime", "set_up_error"), /no_such_stage/);

  const { page, messages } = await open("index.html", script);
  assert.match(await outcome(page), /gave a wrong result/);
  assert.match(messages.join(), /no_such_stage.*CreateComputePipeline/s);
});

test("the check finds a kernel that compiles and is wrong", async () => {
  const { call, messages } = await openProbes(miscompile(" << 16", " << 15"));
  await assert.rejects(call("bc1 realtime", "check"), /wrong result for .*bc1/);
  assert.deepEqual(messages, []);
});

test("what would block says so, and an automatic encoder uses the CPU", async () => {
  const { call, messages } = await openProbes();
  for (const name of ["auto", "gpu", "with_adapter", "encode", "verify", "wait", "timer", "cpu_timer"]) {
    assert.match(await call("bc1 realtime", "refusal", name), /^a browser cannot .*; use /, name);
  }
  assert.equal(await call("bc1 realtime", "adapters"), 0);
  assert.deepEqual(await call("bc1 realtime", "on_auto"), reference(image, "-f", "bc1", "-q", "realtime"));
  assert.deepEqual(messages, []);
});

test("a time arrives, and a lost device is an error", async () => {
  const { call } = await openProbes();
  const seconds = await call("bc1 realtime", "seconds");
  assert(seconds > 0 && seconds < 300, `${seconds} s`);
  await assert.rejects(call("bc1 realtime", "lose_device"), /the device was lost/);
});

test("the example says when there is no WebGPU", async () => {
  const { page } = await open("index.html", "delete Navigator.prototype.gpu");
  assert.match(await outcome(page), /no WebGPU/);
});
