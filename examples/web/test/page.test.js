// Drives the page in headless Chromium. SCREENSHOT, if it is set, says where to save a picture of it.

import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import { startBrowser, texelmill } from "./programs.js";

const { SCREENSHOT } = process.env;

const folder = fs.mkdtempSync(path.join(tmpdir(), "texelmill-web-"));
const inFolder = (/** @type {string} */ name) => path.join(folder, name);
for (const name of ["index.html", "page.js", "viewer.js", "containers.js", "texelmill.js"]) {
  fs.copyFileSync(new URL(`../${name}`, import.meta.url), inFolder(name));
}
texelmill("shaders", "-o", inFolder("kernels"));

// Ramps, noise and two-colour edges. Premultiplying would spoil the faint texels, and
// colour-converting would apply the gamma chunk.
const image = new PNG({ width: 70, height: 45 });
for (let index = 0; index < 70 * 45; index++) {
  const [x, y] = [index % 70, Math.floor(index / 70)];
  const noise = (/** @type {number} */ seed) => Math.imul(Math.imul(index + seed, 0x9e3779b9) ^ (index << 9), 0x2c1b3c6d) >>> 24;
  const edges = (x * x + y * y) % 300 < 120 ? [230, 30, 20] : [20, 160, 90];
  const colour = y < 15 ? [3 * x, 100 + y, 255 - 2 * x] : y < 34 ? edges : [noise(1), noise(999), noise(77777)];
  image.data.set([...colour, x < 44 ? 255 : Math.max(0, 255 - 12 * (x - 44))], 4 * index);
}
image.gamma = 1;
const png = PNG.sync.write(image);
const source = inFolder("source.png");
fs.writeFileSync(source, png);

/**
 * The reference's blocks, which end a KTX2 file of one level.
 * @param {string} format
 * @param {string} quality
 */
function reference(format, quality) {
  texelmill("encode", source, "-o", inFolder("cpu.ktx2"), "-f", format, "-q", quality, "--device", "cpu");
  const file = fs.readFileSync(inFolder("cpu.ktx2"));
  return file.subarray(file.readUInt32LE(80));
}

const { browser, origin } = await startBrowser(folder);
after(() => fs.rmSync(folder, { recursive: true }));

/** @param {(page: import("playwright-core").Page) => Promise<unknown>} [prepare] */
async function open(prepare) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 560 } });
  page.setDefaultTimeout(120_000);
  await prepare?.(page);
  await page.goto(`${origin}/index.html`);
  await page.waitForSelector("#status.ready, #status.failed");
  return page;
}

/** @param {import("playwright-core").Page} page */
async function outcome(page) {
  return (await (await page.waitForSelector("#status.done, #status.failed")).textContent()) ?? "";
}

test("a dropped image is shown, measured and saved in each format", async () => {
  const page = await open();
  const name = "<img src=x> & co.png";
  await page.evaluate(
    ({ bytes, name }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    { bytes: [...png], name },
  );
  assert.match(await outcome(page), /^bc7-realtime: [\d.]+ ms · 3.5 KiB/);
  assert.equal(await page.textContent("#name"), `${name}, 70×45`);

  await page.selectOption("#zoom", "8");
  const screenshot = PNG.sync.read(await page.screenshot({ path: SCREENSHOT }));
  for (const id of ["#original", "#compressed"]) {
    const box = await page.locator(id).boundingBox();
    assert(box);
    const at = 4 * (Math.round(box.y + box.height / 2 - 100) * 1200 + Math.round(box.x + box.width / 2));
    assert(Math.abs(screenshot.data[at] - 105) < 8 && Math.abs(screenshot.data[at + 2] - 185) < 8, `${id} shows the ramp`);
  }

  const formats = await page.locator("#format option").allTextContents();
  assert.deepEqual(formats, ["bc7", "astc4x4", "astc5x5", "astc6x6", "astc8x8", "astc10x10", "astc12x12", "bc3", "bc1", "bc5", "bc4", "etc2a", "etc2", "eacrg", "eacr"]);
  for (const format of formats) {
    await page.selectOption("#format", format);
    const shown = Number(/([\d.]+) dB/.exec(await outcome(page))?.[1]);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    const file = inFolder(`saved${path.extname(download.suggestedFilename())}`);
    await download.saveAs(file);
    const blocks = reference(format, "realtime");
    assert(fs.readFileSync(file).subarray(-blocks.length).equals(blocks), format);
    const { psnr } = JSON.parse(texelmill("compare", source, file, "--json"));
    assert(Math.abs(shown - psnr) < 0.3, `${format}: ${shown} dB on the page, ${psnr} in the file`);
  }

  await page.setInputFiles("#picker", { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("text") });
  assert.match(await outcome(page), /notes.txt is not an image/);
});

test("Chromium's compiler gives the reference's bytes for every LDR format and quality", async () => {
  const page = await open();
  /** @type {(import("../texelmill.js").Entry & {source: string})[]} */
  const kernels = JSON.parse(fs.readFileSync(inFolder("kernels/manifest.json"), "utf8")).kernels;
  // The searches of one large size of ASTC stand for all, unless `tests/run full` asks for those.
  const isSlow = (/** @type {string} */ name) => !process.env.TEXELMILL_EVERY_SIZE && /^astc(5|8|10|12)x\d+-b/.test(name);
  const ldr = kernels.filter((kernel) => kernel.source === "unorm8" && !isSlow(kernel.name));
  assert(ldr.length >= 27);
  for (const { name, format, quality } of ldr) {
    const blocks = await page.evaluate(
      async ({ name, values }) => {
        const url = "/texelmill.js";
        /** @type {typeof import("../texelmill.js")} */
        const { Target, loadKernel, loadManifest } = await import(url);
        const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
        const entry = (await loadManifest("kernels/")).find((entry) => entry.name === name);
        if (!device || !entry) throw new Error("no device or no kernel");
        const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
        const texture = device.createTexture({ size: [70, 45], format: "rgba8unorm", usage });
        device.queue.writeTexture({ texture }, new Uint8Array(values), { bytesPerRow: 4 * 70 }, [70, 45]);
        // So high a cost splits even this image into several submissions.
        const target = new Target(await loadKernel(device, { ...entry, cost: 1e9 }), texture);
        await target.compress();
        const blocks = [...(await target.read())];
        device.destroy();
        return blocks;
      },
      { name, values: [...image.data] },
    );
    assert(Buffer.from(blocks).equals(reference(format, quality)), name);
  }
});

test("the page says what is missing", async () => {
  const withoutWebGpu = await open((page) => page.addInitScript("delete Navigator.prototype.gpu"));
  assert.match(await outcome(withoutWebGpu), /no WebGPU/);
  const withoutKernels = await open((page) => page.route("**/manifest.json", (route) => route.fulfill({ status: 404 })));
  assert.match(await outcome(withoutKernels), /texelmill shaders/);
});
