/** What every page does when it loads. */
import { applyConditions, submit } from "./forms.js";
import { pollWhileBusy } from "./live.js";

document.addEventListener("submit", (event) => {
  if (event.target instanceof HTMLFormElement && event.target.dataset.api) {
    event.preventDefault();
    void submit(event.target);
  }
});
document.addEventListener("click", (event) => {
  const group = event.target instanceof Element && event.target.closest("[data-toggle-all]")?.closest("fieldset");
  const boxes = group ? [...group.querySelectorAll("input")] : [];
  const all = boxes.every((box) => box.checked);
  for (const box of boxes) box.checked = !all;
});
document.addEventListener("change", applyConditions);
document.addEventListener("refreshed", applyConditions);
applyConditions();
pollWhileBusy();
for (const link of document.querySelectorAll(".top nav a")) {
  if (link.getAttribute("href") === location.pathname) link.ariaCurrent = "page";
}
