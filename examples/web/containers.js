// The headers that make blocks a file: .astc for ASTC, and DDS for the rest.

/**
 * The linear DXGI formats. Where there is an sRGB one, it comes next.
 * @type {Record<string, number>}
 */
const DXGI_FORMATS = { bc1: 71, bc3: 77, bc4: 80, bc5: 83, bc7: 98 };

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
  const [magic, dx10] = new Uint32Array(new TextEncoder().encode("DDS DX10").buffer);
  const [requiredFields, hasFourCc, isTexture, twoDimensions] = [0x81007, 4, 0x1000, 3];
  const format = DXGI_FORMATS[entry.format] + Number(entry.color_space === "srgb");
  const header = new Uint32Array(37);
  header.set([magic, 124, requiredFields, height, width, blocks.length, 0, 1]);
  header.set([32, hasFourCc, dx10], 19);
  header.set([isTexture], 27);
  header.set([format, twoDimensions, 0, 1], 32);
  return { extension: "dds", blob: new Blob([header, blocks]) };
}
