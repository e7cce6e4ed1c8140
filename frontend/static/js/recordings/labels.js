/** Sends a file of labels. An EDF+ one has a header like a recording's, which is blanked first. */
import { api, messageOf } from "../core/api.js";
import { withoutIdentity } from "./privacy.js";

/** @param {HTMLFormElement} form */
async function send(form) {
  const body = new FormData(form);
  const file = body.get("file");
  if (file instanceof File && file.name) body.set("file", await withoutIdentity(file), "labels");
  else body.delete("file");
  await api("POST", `recordings/${form.dataset.recording}/label-files/`, body);
  location.reload();
}

const form = document.getElementById("new-labels");
if (form instanceof HTMLFormElement) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    send(form).catch((error) => {
      form.querySelector("output")?.replaceChildren(messageOf(error));
      form.ariaBusy = null;
    });
  });
}
