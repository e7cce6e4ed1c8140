/** Blanks the identifying fields of an EDF or BDF header, exactly as `analysis/formats/privacy.py` does. */

const LONGEST_HEADER = 256 * 10_000;
const WHO_AND_WHEN = "X X X X".padEnd(80) + "Startdate X X X X".padEnd(80) + "01.01.85";
/** The transducer, prefiltering and reserved fields: the widths of the fields before each, and its own. */
const FREE_TEXT = [
  [16, 80],
  [136, 80],
  [224, 32],
];
const SPACE = 32;

/** @param {Blob} blob */
async function bytesOf(blob) {
  return new Uint8Array(await blob.arrayBuffer());
}

/** @param {Uint8Array} head @param {number} start @param {number} end */
function field(head, start, end) {
  return String.fromCharCode(...head.subarray(start, end)).replaceAll("\0", " ");
}

/** @param {Uint8Array} head @param {number} start @param {number} end */
function count(head, start, end) {
  return Number(field(head, start, end).match(/^ *(\d+) *$/)?.[1]);
}

/** @param {Uint8Array} head */
function isEdf(head) {
  const sized = count(head, 184, 192) === 256 * (count(head, 252, 256) + 1);
  const dated = /^(\d\d\D\d\d\D\d\d){2}$/.test(field(head, 168, 184));
  return ["0       ", "\xffBIOSEMI"].includes(field(head, 0, 8)) && (sized || dated);
}

/** @param {Blob} file */
async function isGzippedEdf(file) {
  if (field(await bytesOf(file.slice(0, 3)), 0, 3) !== "\x1f\x8b\x08") return false;
  const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const pieces = [];
  try {
    while (new Blob(pieces).size < 256) {
      const { value } = await reader.read();
      if (!value) break;
      pieces.push(value);
    }
    await reader.cancel();
  } catch {
    // A damaged archive is judged by as much of it as could be read.
  }
  return isEdf(await bytesOf(new Blob(pieces)));
}

/**
 * What may be sent of a file. A gzipped EDF file is unpacked to reach its header; other formats stay as they are.
 * @param {File} file
 * @returns {Promise<File>}
 */
export async function withoutIdentity(file) {
  if (await isGzippedEdf(file)) {
    const plain = await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).blob().catch(() => {
      throw new Error("The browser could not unpack the file to blank its header. Unpack it, and add it again.");
    });
    file = new File([plain], file.name.replace(/\.gz$/i, ""));
  }
  const head = await bytesOf(file.slice(0, LONGEST_HEADER));
  if (!isEdf(head)) return file;
  head.set(new TextEncoder().encode(WHO_AND_WHEN), 8);
  head.fill(SPACE, 197, 236);
  const signals = count(head, 252, 256) || 0;
  for (const [before, width] of FREE_TEXT) head.fill(SPACE, 256 + before * signals, 256 + (before + width) * signals);
  return new File([head, file.slice(head.length)], file.name);
}
