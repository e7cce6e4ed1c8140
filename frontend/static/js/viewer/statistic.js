/** A test statistic beneath the signals, with the inspected run's threshold on it. */
import { CONFIG, FONT, MARGIN } from "../signals/plot.js";

/** @typedef {{name: string, times: number[], readings: (number | null)[]}} Series */

/** Breaks the line where the recording has a gap. @param {Series} series */
function withBreaks({ times, readings }) {
  const steps = Float64Array.from(times.slice(1), (time, at) => time - times[at]).sort();
  const longest = 3 * steps[steps.length >> 1];
  const broken = (/** @type {number} */ at) => times[at] - times[at - 1] > longest;
  return {
    x: times.flatMap((time, at) => (broken(at) ? [time, time] : [time])),
    y: readings.flatMap((value, at) => (broken(at) ? [null, value] : [value])),
  };
}

/** Each value holds until the next, and the last to the end of the view. @param {Series} series @param {number} end */
function held({ times, readings }, end) {
  return { x: [...times, end], y: [...readings, readings[readings.length - 1] ?? null] };
}

/**
 * @param {HTMLElement} holder
 * @param {{series: Series | undefined, steps: boolean, title: string, threshold: number | undefined}} content
 * @param {[number, number]} range
 */
export async function drawStatistic(holder, { series, steps, title, threshold }, range) {
  const points = series && (steps ? held(series, range[1]) : withBreaks(series));
  const line = { width: 1.4, color: "#0b5d8a", shape: steps ? "hv" : "linear" };
  /** @type {object[]} */
  const traces = [{ type: "scatter", mode: "lines", ...points, line }];
  if (threshold !== undefined) {
    const dashed = { width: 1.2, color: "#a8230f", dash: "dash" };
    traces.push({ type: "scatter", mode: "lines", x: range, y: [threshold, threshold], line: dashed });
  }
  const text = threshold === undefined ? title : `${title} · threshold ${Number(threshold.toPrecision(3))}`;
  const corner = { xref: "paper", yref: "paper", x: 0, y: 1, xanchor: "left", yanchor: "bottom" };
  const layout = {
    margin: { ...MARGIN, t: 18, b: 6 },
    font: FONT,
    showlegend: false,
    xaxis: { range: [...range], showticklabels: false, zeroline: false, gridcolor: "#e6ebef" },
    yaxis: { nticks: 4, zeroline: false, gridcolor: "#e6ebef", rangemode: "tozero" },
    annotations: [{ text, ...corner, showarrow: false }],
  };
  await Plotly.react(holder, traces, layout, { ...CONFIG, staticPlot: true });
}
