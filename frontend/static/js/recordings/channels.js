/** Draws the excerpt of each of a file's channels, and of the one chosen for each role. */
import { pageData } from "../core/dom.js";

const SVG = "http://www.w3.org/2000/svg";

/** @param {(number | null)[]} heights From 0 to 100. @param {boolean} flipped */
function trace(heights, flipped) {
  if (!heights.length) return "No samples can be read here";
  const steps = heights.map((height, i) =>
    height === null ? "" : `${(heights[i - 1] ?? null) === null ? "M" : "L"}${i} ${flipped ? height : 100 - height}`,
  );
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", `0 -6 ${Math.max(heights.length - 1, 1)} 112`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", steps.join(""));
  return svg;
}

function draw() {
  if (!document.getElementById("channel-data")) return;
  /** @type {{number: number, preview: (number | null)[]}[]} */
  const channels = pageData("channel-data");
  const previews = new Map(channels.map((channel) => [String(channel.number), channel.preview]));
  for (const box of document.querySelectorAll("[data-channel]:empty")) {
    box.append(trace(previews.get(box.getAttribute("data-channel") ?? "") ?? [], false));
  }
  for (const part of document.querySelectorAll("[data-role]")) {
    const [preview, flip] = [previews.get(part.querySelector("select")?.value ?? ""), part.querySelector("input")];
    if (flip) flip.disabled = !preview;
    part.querySelector(".preview")?.replaceChildren(preview ? trace(preview, Boolean(flip?.checked)) : "");
  }
}

document.addEventListener("change", draw);
document.addEventListener("refreshed", draw);
draw();
