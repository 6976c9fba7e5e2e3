// The page: from a dropped image to two pictures, three figures and a file.

import { toFile } from "./containers.js";
import { Target, loadKernel, loadManifest, textureFormat } from "./texelmill.js";
import { Viewer } from "./viewer.js";

/**
 * The formats to offer, best first, and how many channels each stores.
 * @type {Record<string, number>}
 */
const CHANNELS = { bc7: 4, astc4x4: 4, astc5x5: 4, astc6x6: 4, astc8x8: 4, astc10x10: 4, astc12x12: 4, bc3: 4, bc1: 3, bc5: 2, bc4: 1, etc2a: 4, etc2: 3, eacrg: 2, eacr: 1 };

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

const [format, quality, zoom] = ["format", "quality", "zoom"].map((id) => element(id, HTMLSelectElement));
const canvases = ["original", "compressed"].map((id) => element(id, HTMLCanvasElement));
const picker = element("picker", HTMLInputElement);
const link = element("download", HTMLAnchorElement);
const status = element("status", HTMLElement);

/**
 * @param {string} text
 * @param {"ready" | "busy" | "done" | "failed"} state
 */
function say(text, state) {
  status.textContent = text;
  status.className = state;
}

/** @param {unknown} error */
function report(error) {
  say(error instanceof Error ? error.message : String(error), "failed");
}

async function openDevice() {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error("There is no WebGPU here. It needs a recent browser, and https or localhost.");
  /** @type {GPUFeatureName[]} */
  const wanted = ["texture-compression-bc", "texture-compression-astc", "texture-compression-etc2"];
  const device = await adapter.requestDevice({ requiredFeatures: wanted.filter((name) => adapter.features.has(name)) });
  device.onuncapturederror = ({ error }) => report(error.message);
  device.lost.then(({ message }) => report(`The GPU was lost; reload the page. ${message}`));
  return device;
}

/**
 * The file's stored values, which a browser would otherwise premultiply and colour-convert.
 * @param {GPUDevice} device
 * @param {File} file
 */
async function upload(device, file) {
  const source = await createImageBitmap(file, { premultiplyAlpha: "none", colorSpaceConversion: "none" }).catch(() => {
    throw new Error(`${file.name} is not an image that this browser reads.`);
  });
  const size = [source.width, source.height];
  const most = device.limits.maxTextureDimension2D;
  if (Math.max(...size) > most) throw new Error(`${file.name} is ${size.join("×")}; the limit is ${most} a side.`);
  const { TEXTURE_BINDING, COPY_DST, RENDER_ATTACHMENT } = GPUTextureUsage;
  const texture = device.createTexture({ size, format: "rgba8unorm", usage: TEXTURE_BINDING | COPY_DST | RENDER_ATTACHMENT });
  device.queue.copyExternalImageToTexture({ source }, { texture, premultipliedAlpha: false }, size);
  source.close();
  return texture;
}

/**
 * Alpha counts only if the format stores it and the image uses it.
 * @param {Uint8Array} original
 * @param {Uint8Array} decoded
 * @param {number} stored
 */
function describePsnr(original, decoded, stored) {
  const isOpaque = original.every((value, index) => index % 4 < 3 || value === 255);
  const channels = Math.min(stored, isOpaque ? 3 : 4);
  const squares = original.reduce((sum, value, index) => sum + (index % 4 < channels ? (value - decoded[index]) ** 2 : 0), 0);
  const psnr = 10 * Math.log10((255 ** 2 * channels * original.length) / 4 / squares);
  return `${squares ? `${psnr.toFixed(2)} dB` : "lossless"} (${"RGBA".slice(0, channels)})`;
}

class Page {
  /** @type {Map<string, import("./texelmill.js").Kernel>} */
  kernels = new Map();
  /** @type {GPUTexture | undefined} */
  original;
  /** @type {GPUTexture | undefined} */
  compressed;
  name = "";
  centre = [0, 0];
  work = Promise.resolve();

  /**
   * @param {GPUDevice} device
   * @param {import("./texelmill.js").Entry[]} entries
   */
  constructor(device, entries) {
    this.device = device;
    this.entries = entries;
    this.viewer = new Viewer(device);
  }

  /**
   * Compresses `file`, or else the current image again, once earlier work has ended.
   * @param {File} [file]
   */
  update(file) {
    if (!file && !this.original) return;
    say("Compressing…", "busy");
    const work = (this.work = this.work
      .then(async () => {
        if (file) await this.open(file);
        const figures = await this.compress();
        if (work === this.work) say(figures, "done");
      })
      .catch(report));
  }

  /** @param {File} file */
  async open(file) {
    const texture = await upload(this.device, file);
    this.original?.destroy();
    this.compressed?.destroy();
    [this.original, this.compressed, this.name] = [texture, undefined, file.name];
    this.centre = [texture.width / 2, texture.height / 2];
    element("name", HTMLElement).textContent = `${file.name}, ${texture.width}×${texture.height}`;
  }

  async compress() {
    const { device, original } = this;
    const entry = this.entries.find((entry) => entry.format === format.value && entry.quality === quality.value);
    const sampled = entry && textureFormat(device, entry);
    if (!original || !entry || !sampled) throw new Error(`${format.value} ${quality.value} was not exported.`);
    link.hidden = true;
    const kernel = this.kernels.get(entry.name) ?? (await loadKernel(device, entry));
    this.kernels.set(entry.name, kernel);

    const target = new Target(kernel, original);
    await device.queue.onSubmittedWorkDone();
    const start = performance.now();
    await target.compress();
    const milliseconds = performance.now() - start;

    this.compressed?.destroy();
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.compressed = device.createTexture({ size: target.paddedSize, format: sampled, usage });
    const commands = device.createCommandEncoder();
    target.copyTo(commands, this.compressed);
    device.queue.submit([commands.finish()]);
    this.draw();

    const { extension, blob } = toFile(entry, original, await target.read());
    target.destroy();
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(blob);
    link.download = `${this.name.replace(/\.[^.]*$/, "")}.${extension}`;
    link.hidden = false;

    const before = await this.viewer.values(original, original);
    const psnr = describePsnr(before, await this.viewer.values(this.compressed, original), CHANNELS[entry.format]);
    const [size, plain] = [blob.size, before.length].map((bytes) => (bytes / 1024).toFixed(1));
    return `${entry.name}: ${milliseconds.toFixed(1)} ms · ${size} KiB, from ${plain} KiB · ${psnr}`;
  }

  draw() {
    for (const [side, image] of [this.original, this.compressed].entries()) {
      if (image && this.original) this.viewer.show(canvases[side], image, this.original, this.centre, Number(zoom.value));
    }
  }

  /** @param {PointerEvent} event */
  pan({ buttons, movementX, movementY }) {
    if (!buttons) return;
    this.centre = [movementX, movementY].map((moved, axis) => this.centre[axis] - moved / Number(zoom.value));
    this.draw();
  }
}

async function start() {
  const device = await openDevice();
  const exported = await loadManifest("kernels/").catch((error) => {
    throw new Error(`Export the kernels first: texelmill shaders -o examples/web/kernels (${error.message})`);
  });
  const entries = exported.filter((entry) => textureFormat(device, entry));
  const formats = Object.keys(CHANNELS).filter((name) => entries.some((entry) => entry.format === name));
  if (!formats.length) throw new Error("This browser samples none of the exported formats.");
  format.append(...formats.map((name) => new Option(name)));
  quality.append(...[...new Set(entries.map((entry) => entry.quality))].map((name) => new Option(name)));

  const page = new Page(device, entries);
  picker.onchange = () => page.update(picker.files?.[0]);
  format.onchange = quality.onchange = () => page.update();
  zoom.onchange = window.onresize = () => page.draw();
  for (const canvas of canvases) canvas.onpointermove = (event) => page.pan(event);
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    page.update(event.dataTransfer?.files[0]);
  };
  element("controls", HTMLFieldSetElement).disabled = false;
  say("Drop an image anywhere. It stays on this computer.", "ready");
}

start().catch(report);
