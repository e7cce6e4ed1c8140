/** Reruns a method with other parameters, and opens the page again with the new run inspected. */
import { api, messageOf } from "../core/api.js";
import { bodyOf } from "../core/forms.js";

const POLL_MS = 400;

/** @param {HTMLFormElement} form @param {string} recording @param {() => number} viewStart */
export function offerRerun(form, recording, viewStart) {
  const output = /** @type {HTMLOutputElement} */ (form.querySelector("output"));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    Object.assign(output, { className: "notice", textContent: "Running…" });
    try {
      let work = await api("POST", `recordings/${recording}/reruns/`, bodyOf(form));
      while (work.status !== "done") {
        if (work.status === "failed") throw new Error(work.error);
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        work = await api("GET", `recordings/${recording}/reruns/${work.id}/`);
      }
      location.search = String(new URLSearchParams({ at: String(viewStart()), run: work.id }));
    } catch (error) {
      Object.assign(output, { className: "error", textContent: messageOf(error) });
    } finally {
      form.ariaBusy = null;
    }
  });
}
