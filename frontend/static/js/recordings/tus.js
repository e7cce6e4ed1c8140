/** Sends a file by the tus 1.0 protocol, in parts that each carry a checksum, and carries on after a break. */
import { ApiError, csrfToken } from "../core/api.js";

/**
 * An upload as the API describes it.
 * @typedef {{id: string, subject: string, subject_code: string, file_name: string, length: number, offset: number,
 *   parts: {offset: number, size: number, sha256: string}[]}} Upload
 */

const FIRST_PART_BYTES = 1 << 18;
const LARGEST_PART_BYTES = 1 << 23;
const PART_TIMEOUT_MS = 300_000;
const LONGEST_WAIT_MS = 10_000;
const MOST_REFUSALS = 8;

/** @param {Uint8Array} bytes */
function base64(bytes) {
  return btoa(String.fromCharCode(...bytes));
}

/** Browsers offer digests only over HTTPS and on localhost. @param {ArrayBuffer} content */
async function sha256(content) {
  return crypto.subtle ? new Uint8Array(await crypto.subtle.digest("SHA-256", content)) : null;
}

/** @param {Blob} file @param {number} start @param {number} size */
async function read(file, start, size) {
  try {
    return await file.slice(start, start + size).arrayBuffer();
  } catch {
    throw new Error("The file can no longer be read. Add it again to carry on.");
  }
}

/** @param {string} method @param {string} path @param {RequestInit} [init] */
async function call(method, path, init = {}) {
  const headers = { "Tus-Resumable": "1.0.0", "X-CSRFToken": csrfToken(), ...init.headers };
  const signal = AbortSignal.any([AbortSignal.timeout(PART_TIMEOUT_MS), ...(init.signal ? [init.signal] : [])]);
  const response = await fetch(`/api/v1/uploads/${path}`, { ...init, method, headers, signal }).catch(() => {
    throw new ApiError(0, "The server cannot be reached. Check your connection, and add the file again.");
  });
  if (response.ok) return response;
  if (response.status === 401) throw new ApiError(401, "Your sign-in has ended. Sign in, and add the file again.");
  const answer = await response.json().catch(() => null);
  throw new ApiError(response.status, answer?.detail ?? `The server answered ${response.status}.`);
}

/** @param {File} file @param {string} subject @returns {Promise<Upload>} */
export async function begin(file, subject) {
  const pairs = Object.entries({ subject, filename: file.name });
  const metadata = pairs.map(([key, text]) => `${key} ${base64(new TextEncoder().encode(text))}`).join(",");
  return (
    await call("POST", "", { headers: { "Upload-Length": String(file.size), "Upload-Metadata": metadata } })
  ).json();
}

/** @param {Upload} upload */
export async function abandon(upload) {
  await call("DELETE", `${upload.id}/`);
}

/** Whether every byte that the server holds is this file's. A name and a size do not prove it. @param {Upload} upload @param {File} file */
export async function isStartOf(upload, file) {
  if (upload.length !== file.size || upload.file_name !== file.name) return false;
  for (const part of upload.parts) {
    const digest = await sha256(await read(file, part.offset, part.size));
    if (!digest || [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("") !== part.sha256) return false;
  }
  return true;
}

/** @param {Upload} upload @param {ArrayBuffer} part @param {number} offset @param {AbortSignal} signal */
async function sendPart(upload, part, offset, signal) {
  const digest = await sha256(part);
  const headers = {
    "Content-Type": "application/offset+octet-stream",
    "Upload-Offset": String(offset),
    ...(digest ? { "Upload-Checksum": `sha256 ${base64(digest)}` } : {}),
  };
  return call("PATCH", `${upload.id}/`, { headers, body: part, signal });
}

/**
 * Parts grow while they arrive and shrink when they do not. A dead connection is tried again without end.
 * @param {Upload} upload
 * @param {File} file
 * @param {{signal: AbortSignal, onProgress: (offset: number, waiting: boolean) => void}} options
 */
export async function send(upload, file, { signal, onProgress }) {
  let [offset, size, failures, refusals, unsure] = [upload.offset, FIRST_PART_BYTES, 0, 0, false];
  while (offset < file.size) {
    signal.throwIfAborted();
    onProgress(offset, failures > 0);
    try {
      const response = await (unsure
        ? call("HEAD", `${upload.id}/`, { signal })
        : sendPart(upload, await read(file, offset, size), offset, signal));
      const reached = Number(response.headers.get("Upload-Offset") ?? offset);
      if (reached > offset) [size, failures, refusals] = [Math.min(2 * size, LARGEST_PART_BYTES), 0, 0];
      [offset, unsure] = [reached, false];
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const away = [0, 502, 503, 504].includes(error.status);
      if (!away && (![408, 409, 413, 429, 460, 500].includes(error.status) || ++refusals > MOST_REFUSALS)) throw error;
      [size, unsure] = [FIRST_PART_BYTES, true];
      onProgress(offset, true);
      await new Promise((resume) => setTimeout(resume, Math.min(250 * 2 ** failures++, LONGEST_WAIT_MS)));
    }
  }
}
