// The headers that make blocks a file: .astc for ASTC, KTX 1 for ETC2 and EAC, and DDS for the rest.

/**
 * The linear DXGI formats. Where there is an sRGB one, it comes next.
 * @type {Record<string, number>}
 */
const DXGI_FORMATS = { bc1: 71, bc3: 77, bc4: 80, bc5: 83, bc7: 98 };

/**
 * OpenGL's linear formats, with their channels. Where there is an sRGB one, it comes next.
 * @type {Record<string, [number, number]>}
 */
const GL_FORMATS = { eacr: [0x9270, 0x1903], eacrg: [0x9272, 0x8227], etc2: [0x9274, 0x1907], etc2a: [0x9278, 0x1908] };

/**
 * @param {import("./texelmill.js").Entry} entry
 * @param {{width: number, height: number}} size
 * @param {Uint8Array<ArrayBuffer>} blocks
 */
export function toFile(entry, { width, height }, blocks) {
  if (entry.format.startsWith("astc")) {
    const sides = [width, height, 1].flatMap((side) => [side, side >> 8, side >> 16]);
    const header = new Uint8Array([0x13, 0xab, 0xa1, 0x5c, ...entry.block_size, 1, ...sides]);
    return { extension: "astc", blob: new Blob([header, blocks]) };
  }
  const isSrgb = entry.color_space === "srgb";
  if (entry.format in GL_FORMATS) {
    const [format, channels] = GL_FORMATS[entry.format];
    const signatureAndByteOrder = [0x58544bab, 0xbb313120, 0x0a1a0a0d, 0x04030201];
    const fields = [0, 1, 0, format + Number(isSrgb), channels, width, height, 0, 0, 1, 1, 0, blocks.length];
    return { extension: "ktx", blob: new Blob([new Uint32Array([...signatureAndByteOrder, ...fields]), blocks]) };
  }
  const [magic, dx10] = new Uint32Array(new TextEncoder().encode("DDS DX10").buffer);
  const [requiredFields, hasFourCc, isTexture, twoDimensions] = [0x81007, 4, 0x1000, 3];
  const format = DXGI_FORMATS[entry.format] + Number(isSrgb);
  const header = new Uint32Array(37);
  header.set([magic, 124, requiredFields, height, width, blocks.length, 0, 1]);
  header.set([32, hasFourCc, dx10], 19);
  header.set([isTexture], 27);
  header.set([format, twoDimensions, 0, 1], 32);
  return { extension: "dds", blob: new Blob([header, blocks]) };
}
