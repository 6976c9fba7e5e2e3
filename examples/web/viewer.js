// Draws textures, compressed or not, through the GPU's own sampler.

import { readRows } from "./texelmill.js";

const SHADER = /* wgsl */ `
struct View { corner: vec2f, size: vec2f, zoom: f32, is_srgb: f32, on_checks: f32 }
@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var image: texture_2d<f32>;
@group(0) @binding(2) var nearest: sampler;

@vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(i & 1u, i >> 1u)) * 4.0 - 1.0, 0, 1);
}

@fragment fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let at = floor(view.corner + pixel.xy / view.zoom) + 0.5;
  let texel = textureSample(image, nearest, at / vec2f(textureDimensions(image)));
  // Canvases take stored values, so undo what the sampler did.
  let curve = select(1.055 * pow(texel.rgb, vec3f(1 / 2.4)) - 0.055, 12.92 * texel.rgb, texel.rgb < vec3f(0.0031308));
  let stored = select(texel.rgb, curve, view.is_srgb == 1);
  let check = vec3f(0.2 + 0.06 * f32(((u32(pixel.x) ^ u32(pixel.y)) >> 3u) & 1u));
  let shown = mix(check, stored, select(0, texel.a, all(at > vec2f(0)) && all(at < view.size)));
  return select(vec4f(stored, texel.a), vec4f(shown, 1), view.on_checks == 1);
}`;

/** @typedef {{width: number, height: number}} Size */

export class Viewer {
  /** @param {GPUDevice} device */
  constructor(device) {
    const module = device.createShaderModule({ code: SHADER });
    this.device = device;
    this.pipeline = device.createRenderPipeline({
      layout: "auto",
      vertex: { module },
      fragment: { module, targets: [{ format: "rgba8unorm" }] },
    });
    this.view = device.createBuffer({ size: 32, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    this.sampler = device.createSampler();
  }

  /**
   * @param {GPUTexture} image
   * @param {Size} size The image's, without padding.
   * @param {GPUTexture} onto
   * @param {{corner: number[], zoom: number, onChecks: boolean}} how
   */
  #draw(image, { width, height }, onto, { corner, zoom, onChecks }) {
    const values = [...corner, width, height, zoom, Number(image.format.endsWith("srgb")), Number(onChecks)];
    this.device.queue.writeBuffer(this.view, 0, new Float32Array(values));
    const resources = [{ buffer: this.view }, image.createView(), this.sampler];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const commands = this.device.createCommandEncoder();
    const pass = commands.beginRenderPass({
      colorAttachments: [{ view: onto.createView(), loadOp: "clear", storeOp: "store" }],
    });
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.device.createBindGroup({ layout: this.pipeline.getBindGroupLayout(0), entries }));
    pass.draw(3);
    pass.end();
    this.device.queue.submit([commands.finish()]);
  }

  /**
   * Shows `image` with the texel `centre` in the middle of the canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {GPUTexture} image
   * @param {Size} size
   * @param {number[]} centre
   * @param {number} zoom
   */
  show(canvas, image, size, [x, y], zoom) {
    const context = /** @type {GPUCanvasContext} */ (canvas.getContext("webgpu"));
    canvas.width = Math.max(1, canvas.clientWidth);
    canvas.height = Math.max(1, canvas.clientHeight);
    context.configure({ device: this.device, format: "rgba8unorm" });
    const corner = [Math.round(x - canvas.width / 2 / zoom), Math.round(y - canvas.height / 2 / zoom)];
    this.#draw(image, size, context.getCurrentTexture(), { corner, zoom, onChecks: true });
  }

  /**
   * The RGBA values that the sampler reads from `image`.
   * @param {GPUTexture} image
   * @param {Size} size
   */
  async values(image, { width, height }) {
    const size = { width, height };
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const texture = this.device.createTexture({ size, format: "rgba8unorm", usage });
    this.#draw(image, size, texture, { corner: [0, 0], zoom: 1, onChecks: false });
    const values = await readRows(this.device, height, 4 * width, (commands, to) => {
      commands.copyTextureToBuffer({ texture }, to, size);
    });
    texture.destroy();
    return values;
  }
}
