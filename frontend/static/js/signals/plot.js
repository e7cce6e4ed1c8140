/** Draws signals one above the other, on a scale that stays the same from epoch to epoch. */

/**
 * @typedef {object} SignalWindow
 * @property {number} start_s
 * @property {number} step_s
 * @property {boolean} thinned
 * @property {Record<string, number>} scales
 * @property {Record<string, (number | null)[]>} signals
 */

export const MARGIN = { l: 96, r: 12, t: 4, b: 24 };
/** Plotly's own cloud button would put patient data one click from a third party. */
export const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  responsive: true,
  doubleClick: false,
  showTips: false,
};
export const FONT = { family: "system-ui, sans-serif", size: 12, color: "#1b2630" };

/** @type {Record<string, {title: string, weight: number}>} */
const ROWS = {
  ribcage: { title: "Ribcage", weight: 3 },
  abdomen: { title: "Abdomen", weight: 3 },
  respiration: { title: "Respiration", weight: 3 },
  airflow: { title: "Airflow", weight: 2 },
  ppg: { title: "PPG", weight: 1.3 },
  spo2: { title: "SpO₂ %", weight: 1.3 },
};
/** How many usual excursions fit above the middle of a row. A sigh is about three. */
const HEADROOM = 3.5;

/** @param {(number | null)[]} values */
function sorted(values) {
  return Float64Array.from(values.filter((value) => value !== null)).sort();
}

/** @param {SignalWindow} data @param {string} role @param {number} gain @returns {[number, number]} */
function rangeOf(data, role, gain) {
  const values = sorted(data.signals[role]);
  if (role === "spo2") return [Math.min(85, (values[0] ?? 100) - 2), 101];
  const middle = values[values.length >> 1] ?? 0;
  const reach = data.scales[role] * (role === "ppg" ? 2.2 : HEADROOM / gain);
  return [middle - reach, middle + reach];
}

/**
 * Traces and layout for Plotly. Each role has the y axis named in `axes`.
 * @param {SignalWindow} data
 * @param {{range: [number, number], gain?: number}} view
 */
export function signalFigure(data, { range, gain = 1 }) {
  const roles = Object.keys(ROWS).filter((role) => role in data.signals);
  const total = roles.reduce((sum, role) => sum + ROWS[role].weight, 0);
  /** @type {Record<string, any>} */
  const layout = { margin: MARGIN, font: FONT, showlegend: false, hovermode: false, annotations: [], shapes: [] };
  /** @type {Record<string, string>} */
  const axes = {};
  let top = 1;
  const traces = roles.map((role, row) => {
    const suffix = row ? String(row + 1) : "";
    const bottom = Math.max(0, top - ROWS[role].weight / total);
    const [low, high] = rangeOf(data, role, gain);
    const ticks = role === "spo2" ? { nticks: 3 } : { showticklabels: false, showgrid: false };
    layout[`yaxis${suffix}`] = {
      domain: [bottom + 0.01, top],
      range: [low, high],
      fixedrange: true,
      zeroline: false,
      ...ticks,
    };
    layout.annotations.push({
      text: ROWS[role].title,
      xref: "paper",
      yref: "paper",
      x: 0,
      xshift: role === "spo2" ? -28 : -6,
      xanchor: "right",
      y: (top + bottom) / 2,
      yanchor: "middle",
      showarrow: false,
    });
    top = bottom;
    axes[role] = `y${suffix}`;
    // A trace beyond its row runs along the edge: if it vanished, it would look like a pause.
    const edge = (high - low) * 0.01;
    const y = data.signals[role].map((value) =>
      value === null ? null : Math.min(high - edge, Math.max(low + edge, value)),
    );
    const line = { width: 1.2, color: ROWS[role].weight > 2 ? "#14415a" : "#55636e" };
    return { type: "scatter", mode: "lines", x0: data.start_s, dx: data.step_s, y, yaxis: axes[role], line };
  });
  layout.xaxis = {
    range,
    anchor: axes[roles[roles.length - 1]],
    ticksuffix: " s",
    tickformat: "~f",
    zeroline: false,
    gridcolor: "#e6ebef",
  };
  markMissing(data, roles[0], layout);
  return { traces, layout, axes };
}

/** Shades and names the time without samples. @param {SignalWindow} data @param {string} role @param {Record<string, any>} layout */
function markMissing(data, role, layout) {
  const values = data.signals[role];
  for (let first = values.indexOf(null), shown = 0; first >= 0 && shown < 50; shown++) {
    let last = first;
    while (values[last] === null) last++;
    const [x0, x1] = [first, last].map((index) => data.start_s + index * data.step_s);
    const label = { text: last - first > values.length / 20 ? "no data" : "" };
    layout.shapes.push({
      type: "rect",
      yref: "paper",
      x0,
      x1,
      y0: 0,
      y1: 1,
      fillcolor: "#e4e4e4",
      line: { width: 0 },
      layer: "below",
      label,
    });
    first = values.indexOf(null, last);
  }
}
