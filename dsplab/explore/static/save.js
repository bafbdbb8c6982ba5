// Hands a picture to the reader as a file.
import { element } from "../../_notebook/static/dom.js";

/** @typedef {{ text: string, width: number, height: number }} Picture An SVG document, and its size. */

const PNG_SCALE = 3; // wider than a 1920-pixel slide

/** @param {Picture} picture */
async function rasterized({ text, width, height }) {
  // A data address, unlike a file's, leaves the canvas readable on a page opened from disk.
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const canvas = Object.assign(element("canvas"), { width: PNG_SCALE * width, height: PNG_SCALE * height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  /** @type {Blob | null} */
  const file = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!file) throw new Error("the browser could not make the PNG");
  return file;
}

/**
 * @param {Picture} picture
 * @param {string} name
 * @param {"svg" | "png"} format
 */
export async function save(picture, name, format) {
  const file = format === "png" ? await rasterized(picture) : new Blob([picture.text], { type: "image/svg+xml" });
  const href = URL.createObjectURL(file);
  Object.assign(element("a"), { href, download: `${name.replace(/[^\p{L}\p{N}_-]+/gu, "") || "figure"}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
