/** What every page does when it loads. */
import { applyConditions, submit } from "./forms.js";
import { pollWhileBusy } from "./live.js";

document.addEventListener("submit", (event) => {
  if (event.target instanceof HTMLFormElement && event.target.dataset.api) {
    event.preventDefault();
    void submit(event.target);
  }
});
document.addEventListener("change", applyConditions);
document.addEventListener("refreshed", applyConditions);
applyConditions();
pollWhileBusy();
for (const link of document.querySelectorAll(".top nav a")) {
  if (link.getAttribute("href") === location.pathname) link.ariaCurrent = "page";
}
