/** Label tracks as rows of named, coloured boxes beneath a plot. */
import { element } from "../core/dom.js";

/** @typedef {{onset: number, duration: number, label: string}} Segment */

/** @param {string} colour As #rrggbb. */
function isDark(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => (parseInt(colour.slice(at, at + 2), 16) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.18;
}

/** Puts a box over part of a time range. @param {HTMLElement} box @param {number} start @param {number} end @param {[number, number]} range */
export function place(box, start, end, [first, last]) {
  box.style.left = `${(100 * (start - first)) / (last - first)}%`;
  box.style.width = `${(100 * (end - start)) / (last - first)}%`;
  return box;
}

/** @param {Segment} segment @param {[number, number]} range @param {Record<string, string>} colours */
export function segmentBox({ onset, duration, label }, range, colours) {
  const colour = Object.hasOwn(colours, label) ? colours[label] : "#666666";
  const box = element("div", {
    className: isDark(colour) ? "segment dark" : "segment",
    title: `${label}, ${duration.toFixed(2)} s`,
  });
  if (duration > (range[1] - range[0]) / 50) box.textContent = label;
  box.style.background = colour;
  return place(box, onset, onset + duration, range);
}

/**
 * @param {string} name
 * @param {Segment[]} segments
 * @param {[number, number]} range
 * @param {Record<string, string>} colours
 */
export function laneRow(name, segments, range, colours) {
  const lane = element("div", { className: "lane" }, ...segments.map((segment) => segmentBox(segment, range, colours)));
  return element(
    "div",
    { className: "lane-row" },
    element("span", { className: "lane-name", title: name }, name),
    lane,
  );
}
