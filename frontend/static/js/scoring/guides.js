/** Aids to the eye: amplitude guides from one breath, and the ribcage plotted against the abdomen. */

/** @import { SignalWindow } from "../signals/plot.js" */

const BELTS = ["ribcage", "abdomen", "respiration"];
/** A pause stays within a tenth of a breath's size, and a sigh reaches two and a half times it. */
const LEVELS = [
  { share: 0.1, colour: "#d55e00", dash: "dot" },
  { share: 2.5, colour: "#009e73", dash: "dash" },
];

/** @param {SignalWindow} data @param {string} role @param {number} start @param {number} end */
function samples(data, role, start, end) {
  const [first, last] = [start, end].map((time) => Math.max(0, Math.round((time - data.start_s) / data.step_s)));
  return data.signals[role].slice(first, last + 1);
}

/** Where no belt has a sample for a second or more. @param {SignalWindow} data @returns {[number, number][]} */
export function gapsIn(data) {
  const belts = BELTS.filter((role) => role in data.signals).map((role) => data.signals[role]);
  /** @type {[number, number][]} */
  const gaps = [];
  for (let at = 0, first = 0; at <= belts[0].length; at++) {
    if (belts.every((values) => values[at] === null)) continue;
    if ((at - first) * data.step_s >= 1)
      gaps.push([data.start_s + first * data.step_s, data.start_s + at * data.step_s]);
    first = at + 1;
  }
  return gaps;
}

/**
 * Follows the signal from `index` to its next turning point, ignoring wiggles smaller than `tolerance`.
 * @param {number[]} values @param {number} index @param {1 | -1} direction @param {number} tolerance
 */
function turningPoint(values, index, direction, tolerance) {
  let [low, high, trend] = [values[index], values[index], 0];
  for (let at = index; at >= 0 && at < values.length; at += direction) {
    [low, high] = [Math.min(low, values[at]), Math.max(high, values[at])];
    if (!trend && high - low > tolerance) trend = values[at] === high ? 1 : -1;
    if (trend && Math.abs(values[at] - (trend > 0 ? high : low)) > tolerance) break;
  }
  return trend > 0 ? high : low;
}

/**
 * Plotly shapes for each belt, sized on the breath at `time`.
 * @param {SignalWindow} data @param {number} time @param {Record<string, string>} axes
 */
export function guideShapes(data, time, axes) {
  return BELTS.filter((role) => role in data.signals).flatMap((role) => {
    const values = data.signals[role].map((value) => value ?? NaN);
    const index = Math.round((time - data.start_s) / data.step_s);
    const tolerance = 0.3 * data.scales[role];
    const ends = [values[index], turningPoint(values, index, -1, tolerance), turningPoint(values, index, 1, tolerance)];
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    if (!(high > low)) return [];
    return LEVELS.flatMap(({ share, colour, dash }) =>
      [-1, 1].map((side) => {
        const y = (low + high) / 2 + (side * share * (high - low)) / 2;
        return {
          type: "line",
          xref: "paper",
          x0: 0,
          x1: 1,
          yref: axes[role],
          y0: y,
          y1: y,
          line: { color: colour, dash, width: 1 },
        };
      }),
    );
  });
}

/** Points for an SVG polyline in a box from -1 to 1. @param {SignalWindow} data @param {number} start @param {number} end */
export function loopPoints(data, start, end) {
  if (!("ribcage" in data.signals && "abdomen" in data.signals)) return "";
  const [xs, ys] = ["abdomen", "ribcage"].map((role) => {
    const values = samples(data, role, start, end).map((value) => (value ?? NaN) / data.scales[role]);
    const known = values.filter(Number.isFinite);
    const middle = (Math.min(...known) + Math.max(...known)) / 2;
    return values.map((value) => value - middle);
  });
  // It shrinks to fit but is never enlarged, so that a pause stays a dot.
  const reach = 1.05 * Math.max(1.5, ...[...xs, ...ys].filter(Number.isFinite).map(Math.abs));
  return xs
    .flatMap((x, at) =>
      Number.isFinite(x + ys[at]) ? [`${(x / reach).toFixed(3)},${(-ys[at] / reach).toFixed(3)}`] : [],
    )
    .join(" ");
}
