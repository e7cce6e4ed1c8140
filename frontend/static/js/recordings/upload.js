/** Uploads dropped or chosen files, each with its progress. */
import { csrfToken } from "../core/api.js";
import { byId, element } from "../core/dom.js";
import { refresh } from "../core/live.js";

/** @param {File} file */
function upload(file) {
  const subject = byId("subject", HTMLSelectElement).value;
  const bar = element("progress", { value: 0, ariaLabel: "Upload" });
  const row = byId("uploads").appendChild(element("li", {}, `${file.name} `, bar));
  /** @param {string} text */
  const fail = (text) => bar.replaceWith(element("span", { className: "error" }, text));
  if (!subject) return fail("Choose the subject first, then add the file again.");
  const body = new FormData();
  body.append("subject", subject);
  body.append("file", file);
  const request = new XMLHttpRequest();
  request.open("POST", "/api/v1/recordings/");
  request.setRequestHeader("X-CSRFToken", csrfToken());
  request.responseType = "json";
  request.upload.onprogress = (event) => (bar.value = event.loaded / event.total);
  request.onerror = () => fail("The connection dropped. Add the file again.");
  request.onload = () => {
    if (request.status !== 201) return fail(request.response?.detail ?? `The server answered ${request.status}.`);
    row.remove();
    void refresh();
  };
  request.send(body);
}

const drop = document.getElementById("drop");
if (drop) {
  const chooser = byId("files", HTMLInputElement);
  chooser.addEventListener("change", () => {
    [...(chooser.files ?? [])].forEach(upload);
    chooser.value = "";
  });
  drop.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  drop.addEventListener("dragleave", () => drop.classList.remove("over"));
  drop.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    [...(event.dataTransfer?.files ?? [])].forEach(upload);
  });
}
