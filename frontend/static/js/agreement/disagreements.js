/** Steps through the epochs behind a disagreement, with every rater's track under the signals. */
import { api, messageOf } from "../core/api.js";
import { byId, isTyping, pageData } from "../core/dom.js";
import { laneRow } from "../signals/lanes.js";
import { CONFIG, signalFigure } from "../signals/plot.js";

const PAGE_SIZE = 100;
const NAMES_PX = 160;
const { round, colours } = pageData("page-data");
const [previous, next] = ["previous", "next"].map((id) => byId(id, HTMLButtonElement));
/** @type {Map<number, any>} */
const pages = new Map();
let position = 0;

/** @param {number} number From 1. */
async function pageOf(number) {
  const query = new URLSearchParams(location.search);
  query.set("page", String(number));
  query.set("page_size", String(PAGE_SIZE));
  if (!pages.has(number)) pages.set(number, await api("GET", `rounds/${round}/disagreements/?${query}`));
  return pages.get(number);
}

/** @param {any} entry @param {import("../signals/plot.js").SignalWindow} signals */
function draw(entry, signals) {
  /** @type {[number, number]} */
  const range = [signals.start_s, entry.duration_s - signals.start_s];
  const { traces, layout } = signalFigure(signals, { range });
  Plotly.react(
    byId("signals"),
    traces,
    { ...layout, margin: { ...layout.margin, l: NAMES_PX }, dragmode: false },
    CONFIG,
  );
  byId("lanes").replaceChildren(
    ...entry.tracks.map((/** @type {any} */ track) => laneRow(track.rater, track.segments, range, colours)),
  );
  const link = { hidden: false, href: `/recordings/${entry.recording}/?at=${entry.onset_s}` };
  Object.assign(byId("recording"), link);
}

/** @param {number} wanted */
async function show(wanted) {
  position = wanted;
  try {
    const { count, results } = await pageOf(Math.floor(wanted / PAGE_SIZE) + 1);
    if (!count) return void (byId("place").textContent = "There is no such epoch.");
    const entry = results[wanted % PAGE_SIZE];
    if (!entry) return;
    const signals = await api("GET", `epochs/${entry.epoch}/signals/`);
    if (wanted !== position) return;
    draw(entry, signals);
    previous.disabled = wanted === 0;
    next.disabled = wanted === count - 1;
    const where = `${entry.title} at ${entry.onset_s} s`;
    byId("place").textContent = `Epoch ${wanted + 1} of ${count}: ${where}, for ${entry.disagreement_s.toFixed(1)} s.`;
  } catch (error) {
    byId("place").textContent = messageOf(error);
  }
}

previous.addEventListener("click", () => void show(Math.max(position - 1, 0)));
next.addEventListener("click", () => void show(Math.min(position + 1, pages.get(1).count - 1)));
document.addEventListener("keydown", (event) => {
  if (isTyping(event) || event.altKey) return;
  if (event.key === "ArrowLeft") previous.click();
  if (event.key === "ArrowRight") next.click();
});
byId("lanes").style.setProperty("--plot-left", `${NAMES_PX}px`);
void show(0);
