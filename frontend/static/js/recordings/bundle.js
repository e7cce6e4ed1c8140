/** Finds the files that make one recording, and joins them into a tar archive without reading them into memory. */

const BLOCK = 512;
const LONGEST_WFDB_HEADER = 1 << 22;

/** @param {File} file */
function tarHeader(file) {
  const header = new Uint8Array(BLOCK);
  const encoder = new TextEncoder();
  if (encoder.encode(file.name).length > 100) throw new Error(`The name ${file.name} is too long. Shorten it.`);
  /** @param {number} at @param {string} text */
  const put = (at, text) => header.set(encoder.encode(text), at);
  put(0, file.name);
  put(100, "0000644");
  put(124, file.size.toString(8).padStart(11, "0"));
  put(148, "        0"); // The checksum counts as spaces in its own sum; then comes the type, a plain file.
  put(257, "ustar\x0000");
  const sum = header.reduce((total, byte) => total + byte, 0);
  put(148, `${sum.toString(8).padStart(6, "0")}\0`);
  return header;
}

/** The same files always give the same bytes, so that the upload can be resumed. @param {File[]} files */
export function bundled(files) {
  if (files.length === 1) return files[0];
  const sorted = files.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const parts = sorted.flatMap((file) => [
    tarHeader(file),
    file,
    new Uint8Array((BLOCK - (file.size % BLOCK)) % BLOCK),
  ]);
  return new File([...parts, new Uint8Array(2 * BLOCK)], `${sorted[0].name.replace(/\.\w+$/, "")}.tar`);
}

/** Each WFDB header with the files that it names, and every other file alone. @param {File[]} files */
export async function recordingsAmong(files) {
  /** @type {Map<File, File[]>} */
  const named = new Map();
  for (const header of files.filter((file) => /\.hea$/i.test(file.name))) {
    const lines = (await header.slice(0, LONGEST_WFDB_HEADER).text()).split(/[\r\n]+/).map((line) => line.trim());
    const [record, ...others] = lines.filter((line) => line && line[0] !== "#").map((line) => line.split(/\s/)[0]);
    const names = others.map((name) => (record.includes("/") ? `${name}.hea` : name));
    named.set(
      header,
      files.filter((file) => file !== header && names.includes(file.name)),
    );
  }
  const members = new Set([...named.values()].flat());
  const heads = files.filter((file) => !members.has(file));
  if (!heads.length) return [files];
  return heads.map((head) => {
    const own = named.get(head) ?? [];
    return [...new Set([head, ...own, ...own.flatMap((segment) => named.get(segment) ?? [])])];
  });
}
