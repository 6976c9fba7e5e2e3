// Runs the kernels that `texelmill shaders` exports, on WebGPU. This file needs no other: copy it.
//
//     const kernel = await loadKernel(device, (await loadManifest("kernels/"))[0]);
//     const target = new Target(kernel, sourceTexture);
//     target.record(commands, compressedTexture);   // each frame

/**
 * One kernel of a manifest.
 * @typedef {object} Entry
 * @property {URL} folder
 * @property {string} name
 * @property {string} format
 * @property {string} quality
 * @property {string} color_space
 * @property {string} file
 * @property {string | null} tables
 * @property {string} entry_point
 * @property {number[]} workgroup_size
 * @property {number[]} block_size
 * @property {number} block_bytes
 * @property {number} cost
 * @property {{name: string, type: string, binding: number}[]} bindings
 * @property {{bytes: number, fields: {name: string, offset: number, value?: number}[]}} params
 */

/** @typedef {{device: GPUDevice, entry: Entry, pipeline: GPUComputePipeline, tables?: GPUBuffer}} Kernel */

/** @type {Record<string, GPUTextureFormat>} */
const TEXTURE_FORMATS = {
  bc1: "bc1-rgba-unorm",
  bc3: "bc3-rgba-unorm",
  bc4: "bc4-r-unorm",
  bc4s: "bc4-r-snorm",
  bc5: "bc5-rg-unorm",
  bc5s: "bc5-rg-snorm",
  bc6h: "bc6h-rgb-ufloat",
  bc6hs: "bc6h-rgb-float",
  bc7: "bc7-rgba-unorm",
  astc4x4: "astc-4x4-unorm",
  astc5x5: "astc-5x5-unorm",
  astc6x6: "astc-6x6-unorm",
  astc8x8: "astc-8x8-unorm",
  astc10x10: "astc-10x10-unorm",
  astc12x12: "astc-12x12-unorm",
  etc2: "etc2-rgb8unorm",
  etc2a: "etc2-rgba8unorm",
  eacr: "eac-r11unorm",
  eacrg: "eac-rg11unorm",
};

/** @type {Record<string, Partial<GPUBindGroupLayoutEntry>>} */
const BINDING_TYPES = {
  texture_2d: { texture: { sampleType: "unfilterable-float" } },
  storage: { buffer: { type: "storage" } },
  uniform: { buffer: { type: "uniform" } },
  read_only_storage: { buffer: { type: "read-only-storage" } },
};

/** The most work for one submission, in blocks times a kernel's cost. */
const SUBMISSION_COST = 1 << 22;

/** @param {URL} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.pathname}: HTTP status ${response.status}`);
  return response;
}

/**
 * @param {string} path The folder that holds manifest.json, with a slash at its end.
 * @returns {Promise<Entry[]>}
 */
export async function loadManifest(path) {
  const folder = new URL(path, location.href);
  const manifest = await (await download(new URL("manifest.json", folder))).json();
  if (manifest.version !== 1 || manifest.language !== "wgsl") {
    throw new Error(`the manifest is version ${manifest.version} of ${manifest.language}, not 1 of wgsl`);
  }
  return manifest.kernels.map((/** @type {Entry} */ entry) => ({ ...entry, folder }));
}

/**
 * The format of a texture for a kernel's blocks, or null if the device cannot sample them.
 * @param {GPUDevice} device
 * @param {Entry} entry
 */
export function textureFormat(device, entry) {
  const format = TEXTURE_FORMATS[entry.format];
  const family = ["astc", "bc"].find((name) => entry.format.startsWith(name)) ?? "etc2";
  if (!format || !device.features.has(`texture-compression-${family}`)) return null;
  return /** @type {GPUTextureFormat} */ (entry.color_space === "srgb" ? `${format}-srgb` : format);
}

/**
 * Fetches and compiles a kernel. Any number of targets can share it.
 * @param {GPUDevice} device
 * @param {Entry} entry
 * @returns {Promise<Kernel>}
 */
export async function loadKernel(device, entry) {
  const code = await (await download(new URL(entry.file, entry.folder))).text();
  const module = device.createShaderModule({ label: entry.name, code });
  const fault = (await module.getCompilationInfo()).messages.find(({ type }) => type === "error");
  if (fault) throw new Error(`${entry.file}:${fault.lineNum}: ${fault.message}`);
  const visibility = GPUShaderStage.COMPUTE;
  const entries = entry.bindings.map(({ binding, type }) => ({ binding, visibility, ...BINDING_TYPES[type] }));
  const pipeline = await device.createComputePipelineAsync({
    label: entry.name,
    layout: device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries })] }),
    compute: { module, entryPoint: entry.entry_point },
  });
  if (!entry.tables) return { device, entry, pipeline };
  const bytes = await (await download(new URL(entry.tables, entry.folder))).arrayBuffer();
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
  const tables = device.createBuffer({ size: bytes.byteLength, usage });
  device.queue.writeBuffer(tables, 0, bytes);
  return { device, entry, pipeline, tables };
}

/** A source texture, and the buffer that its blocks go to. */
export class Target {
  /**
   * @param {Kernel} kernel
   * @param {GPUTexture} source Of a unorm format that is not sRGB, or of floats for BC6H.
   */
  constructor(kernel, source) {
    const { device, entry } = kernel;
    this.kernel = kernel;
    this.source = source;
    this.across = Math.ceil(source.width / entry.block_size[0]);
    this.down = Math.ceil(source.height / entry.block_size[1]);
    /** The size of a texture for the blocks. */
    this.paddedSize = [this.across * entry.block_size[0], this.down * entry.block_size[1]];
    this.bytesPerRow = Math.ceil((this.across * entry.block_bytes) / 256) * 256;
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
    this.blocks = device.createBuffer({ size: this.bytesPerRow * this.down, usage: STORAGE | COPY_SRC });
    this.params = device.createBuffer({ size: entry.params.bytes, usage: UNIFORM | COPY_DST });
    /** @type {Record<string, GPUBindingResource>} */
    const resources = {
      source: source.createView(),
      blocks: { buffer: this.blocks },
      params: { buffer: this.params },
      ...(kernel.tables && { tables: { buffer: kernel.tables } }),
    };
    this.bindings = device.createBindGroup({
      layout: kernel.pipeline.getBindGroupLayout(0),
      entries: entry.bindings.map(({ name, binding }) => ({ binding, resource: resources[name] })),
    });
    this.#aim(0, this.down);
  }

  /**
   * Points the kernel at some rows of blocks.
   * @param {number} first
   * @param {number} rows
   */
  #aim(first, rows) {
    const { device, entry } = this.kernel;
    const stride = this.bytesPerRow / entry.block_bytes;
    /** @type {Record<string, number[]>} */
    const values = {
      first_texel: [0, first * entry.block_size[1]],
      last_texel: [this.source.width - 1, this.source.height - 1],
      block_count: [this.across, rows],
      output_offset: [first * stride],
      output_stride: [stride],
    };
    const words = new Uint32Array(entry.params.bytes / 4);
    for (const { name, offset, value = 0 } of entry.params.fields) words.set(values[name] ?? [value], offset / 4);
    device.queue.writeBuffer(this.params, 0, words);
  }

  /**
   * @param {GPUCommandEncoder} commands
   * @param {number} rows
   */
  #dispatch(commands, rows) {
    const [width, height] = this.kernel.entry.workgroup_size;
    const pass = commands.beginComputePass();
    pass.setPipeline(this.kernel.pipeline);
    pass.setBindGroup(0, this.bindings);
    pass.dispatchWorkgroups(Math.ceil(this.across / width), Math.ceil(rows / height));
    pass.end();
  }

  /**
   * Records the compression of the source into `texture`, which is `paddedSize` large.
   * @param {GPUCommandEncoder} commands
   * @param {GPUTexture} texture
   */
  record(commands, texture) {
    this.#dispatch(commands, this.down);
    this.copyTo(commands, texture);
  }

  /** Fills the buffer in submissions that stay short at any size and quality. */
  async compress() {
    const { device, entry } = this.kernel;
    const band = Math.max(1, Math.floor(SUBMISSION_COST / entry.cost / this.across / 8)) * 8;
    for (let first = 0; first < this.down; first += band) {
      const rows = Math.min(band, this.down - first);
      const commands = device.createCommandEncoder();
      this.#aim(first, rows);
      this.#dispatch(commands, rows);
      device.queue.submit([commands.finish()]);
      this.#aim(0, this.down);
      await device.queue.onSubmittedWorkDone();
    }
  }

  /**
   * @param {GPUCommandEncoder} commands
   * @param {GPUTexture} texture
   */
  copyTo(commands, texture) {
    commands.copyBufferToTexture({ buffer: this.blocks, bytesPerRow: this.bytesPerRow }, { texture }, this.paddedSize);
  }

  /** The blocks as files store them: in rows from the top, without padding. */
  read() {
    const { device, entry } = this.kernel;
    return readRows(device, this.down, this.across * entry.block_bytes, (commands, { buffer }) => {
      commands.copyBufferToBuffer(this.blocks, 0, buffer, 0, buffer.size);
    });
  }

  destroy() {
    this.blocks.destroy();
    this.params.destroy();
  }
}

/**
 * Brings rows of `length` bytes to the page. `copy` puts them in a buffer with padded rows.
 * @param {GPUDevice} device
 * @param {number} rows
 * @param {number} length
 * @param {(commands: GPUCommandEncoder, to: {buffer: GPUBuffer, bytesPerRow: number}) => void} copy
 */
export async function readRows(device, rows, length, copy) {
  const bytesPerRow = Math.ceil(length / 256) * 256;
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: rows * bytesPerRow, usage });
  const commands = device.createCommandEncoder();
  copy(commands, { buffer, bytesPerRow });
  device.queue.submit([commands.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const padded = buffer.getMappedRange();
  const bytes = new Uint8Array(rows * length);
  for (let row = 0; row < rows; row++) bytes.set(new Uint8Array(padded, row * bytesPerRow, length), row * length);
  buffer.destroy();
  return bytes;
}
