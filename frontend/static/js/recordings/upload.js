/** Uploads dropped or chosen files, each with its progress, and offers to finish those that were cut off. */
import { api, messageOf } from "../core/api.js";
import { byId, element } from "../core/dom.js";
import { refresh } from "../core/live.js";
import { bundled, recordingsAmong } from "./bundle.js";
import { withoutIdentity } from "./privacy.js";
import * as tus from "./tus.js";

const drop = document.getElementById("drop");
/** Files go one after another, so that the recordings are numbered in the order of the list. */
let queue = Promise.resolve();
/** The ids of the uploads that this page is sending. @type {Set<string>} */
const sending = new Set();

/** @returns {Promise<tus.Upload[]>} */
async function unfinished() {
  return (await api("GET", `uploads/?study=${drop?.dataset.study}`)).results;
}

/** @param {tus.Upload} upload */
function showCutOff(upload) {
  if (sending.has(upload.id)) return;
  const percent = Math.floor((100 * upload.offset) / upload.length);
  const note = element(
    "span",
    { className: "quiet" },
    `stopped at ${percent} %. Add the same file again to finish it.`,
  );
  const button = element("button", {}, "Discard");
  const row = element(
    "li",
    { id: `upload-${upload.id}` },
    `${upload.file_name} (${upload.subject_code})`,
    note,
    button,
  );
  button.onclick = () =>
    tus.abandon(upload).then(
      () => row.remove(),
      (error) => (note.textContent = messageOf(error)),
    );
  byId("uploads").append(row);
}

/** The upload that this file began earlier, or else a new one. @param {File} file @param {string} subject */
async function uploadFor(file, subject) {
  if (file.size > Number(drop?.dataset.largest)) throw new Error("The file is larger than the limit. Split it.");
  for (const upload of await unfinished()) {
    // Without a subject chosen, only bytes that match can say whose file this is.
    const sameSubject = subject ? upload.subject === subject : upload.offset > 0;
    if (sameSubject && (await tus.isStartOf(upload, file)) && !sending.has(upload.id)) return upload;
  }
  if (!subject) throw new Error("Choose the subject first, then add the file again.");
  return tus.begin(file, subject);
}

/** @param {File[]} files Those of one recording. @param {string} subject */
function enqueue(files, subject) {
  const bar = element("progress", { value: 0, ariaLabel: "Upload" });
  const note = element("span", { className: "quiet" }, "waiting");
  const button = element("button", {}, "Cancel");
  const row = byId("uploads").appendChild(
    element("li", {}, files.map((file) => file.name).join(", "), bar, note, button),
  );
  const cancel = new AbortController();
  /** @type {tus.Upload | undefined} */
  let upload;
  button.onclick = () => {
    cancel.abort();
    row.remove();
  };

  async function run() {
    try {
      cancel.signal.throwIfAborted();
      note.textContent = "checking";
      const file = bundled(await Promise.all(files.map(withoutIdentity)));
      upload = await uploadFor(file, subject);
      sending.add(upload.id);
      document.getElementById(`upload-${upload.id}`)?.remove();
      await tus.send(upload, file, {
        signal: cancel.signal,
        onProgress(offset, waiting) {
          bar.value = offset / file.size;
          note.textContent = waiting ? "The connection dropped. Trying again…" : "";
        },
      });
      row.remove();
      void refresh();
    } catch (error) {
      // One that cannot be discarded now is listed at the next visit, and expires.
      if (cancel.signal.aborted && upload) await tus.abandon(upload).catch(() => {});
      bar.remove();
      Object.assign(note, { className: "error", textContent: messageOf(error) });
      button.textContent = "Dismiss";
    } finally {
      sending.delete(upload?.id ?? "");
    }
  }
  queue = queue.then(run);
}

/** @param {File[]} files */
async function add(files) {
  if (!files.length) return;
  const subject = byId("subject", HTMLSelectElement).value;
  const recordings = byId("together", HTMLInputElement).checked ? [files] : await recordingsAmong(files);
  for (const recording of recordings) enqueue(recording, subject);
}

if (drop) {
  const chooser = byId("files", HTMLInputElement);
  const takeChosen = () => {
    void add([...(chooser.files ?? [])]);
    chooser.value = "";
  };
  chooser.addEventListener("change", takeChosen);
  takeChosen();
  drop.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  drop.addEventListener("dragleave", () => drop.classList.remove("over"));
  drop.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    void add([...(event.dataTransfer?.files ?? [])]);
  });
  addEventListener("beforeunload", (event) => sending.size && event.preventDefault());
  // Without the list, adding a file again still resumes it.
  unfinished().then(
    (uploads) => uploads.forEach(showCutOff),
    () => {},
  );
}
