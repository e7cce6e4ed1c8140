/** The whole recording in one strip: a belt's envelope, the leading method's labels, and where the view is. */
import { CONFIG, FONT, MARGIN } from "../signals/plot.js";

/** @import { Segment } from "../signals/lanes.js" */
/** @import { SignalWindow } from "../signals/plot.js" */

/**
 * @param {HTMLElement} holder
 * @param {{data: SignalWindow, segments: Segment[], duration: number, colours: Record<string, string>}} content
 * @param {(time: number) => void} onPick
 * @returns {Promise<(range: [number, number]) => void>} Moves the marker.
 */
export async function drawOverview(holder, { data, segments, duration, colours }, onPick) {
  const [role, y] = Object.entries(data.signals)[0];
  const [unit, suffix] = duration > 7200 ? [3600, " h"] : [60, " min"];
  const envelope = {
    type: "scatter",
    mode: "lines",
    x0: data.start_s / unit,
    dx: data.step_s / unit,
    y,
    line: { width: 0.6, color: "#55636e" },
  };
  const labels = [...new Set(segments.map((segment) => segment.label))].map((label) => {
    const x = segments
      .filter((segment) => segment.label === label)
      .flatMap(({ onset, duration: length }) => [onset / unit, (onset + length) / unit, null]);
    return {
      type: "scatter",
      mode: "lines",
      x,
      y: x.map(() => 0),
      yaxis: "y2",
      line: { width: 12, color: colours[label] },
    };
  });
  const hidden = { fixedrange: true, visible: false };
  const layout = {
    margin: { ...MARGIN, b: 20 },
    font: FONT,
    showlegend: false,
    xaxis: { range: [0, duration / unit], ticksuffix: suffix, anchor: "y2", showgrid: false, zeroline: false },
    yaxis: { domain: [0.25, 1], ...hidden },
    yaxis2: { domain: [0, 0.22], range: [-1, 1], ...hidden },
    annotations: [
      {
        text: `Overview<br>(${role})`,
        xref: "paper",
        yref: "paper",
        x: 0,
        y: 0.5,
        xanchor: "right",
        xshift: -6,
        showarrow: false,
      },
    ],
  };
  await Plotly.newPlot(holder, [envelope, ...labels], layout, { ...CONFIG, staticPlot: true });
  holder.addEventListener("click", (event) => {
    const box = holder.getBoundingClientRect();
    onPick((duration * (event.clientX - box.left - MARGIN.l)) / (box.width - MARGIN.l - MARGIN.r));
  });
  return ([start, end]) => {
    const marker = {
      type: "rect",
      yref: "paper",
      x0: start / unit,
      x1: end / unit,
      y0: 0,
      y1: 1,
      line: { color: "#0b5d8a", width: 2 },
    };
    void Plotly.relayout(holder, { shapes: [marker] });
  };
}
