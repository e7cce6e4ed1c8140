/** The recording's page: steps through the signals, with what the methods found beneath. */
import { api, messageOf } from "../core/api.js";
import { byId, isTyping, pageData } from "../core/dom.js";
import { CONFIG, signalFigure } from "../signals/plot.js";
import { EventList } from "./events.js";
import { showFrequency } from "./frequency.js";
import { drawOverview } from "./overview.js";
import { offerRerun } from "./rerun.js";
import { Results } from "./results.js";

/** @import { Page } from "./results.js" */

const EPOCH_S = 30;
const SHORTEST_S = 2;
const MOST_KEPT = 100;

/** Answers are kept, so that the next view can be fetched ahead. @type {Map<string, Promise<any>>} */
const fetched = new Map();

/** @param {string} path */
function get(path) {
  const answer = fetched.get(path) ?? api("GET", path);
  if (fetched.size > MOST_KEPT) fetched.clear();
  fetched.set(path, answer);
  answer.catch(() => fetched.delete(path));
  return answer;
}

async function start() {
  /** @type {Page} */
  const page = pageData("viewer-data");
  const { id, duration_s: duration, colours } = page;
  const plot = /** @type {HTMLElement & {on: Function}} */ (byId("signals"));
  const epoch = byId("epoch", HTMLInputElement);
  const results = page.runs.length ? new Results(page, get) : undefined;
  const dragging = results && byId("dragging", HTMLSelectElement);
  /** @type {[number, number]} */
  let range = [0, EPOCH_S];
  let gain = 1;
  const span = () => range[1] - range[0];
  const redraw = () => show(range[0], span());

  /** @param {[number, number]} view */
  const load = (view) =>
    Promise.all([get(`recordings/${id}/signals/?start=${view[0]}&end=${view[1]}`), results?.load(view)]);

  /** @param {number} from @param {number} length */
  async function show(from, length) {
    length = Math.min(Math.max(length, SHORTEST_S), Math.max(duration, EPOCH_S));
    from = length >= duration ? 0 : Math.max(0, Math.min(from, (Math.ceil(duration / length) - 1) * length));
    const wanted = (range = [from, from + length]);
    epoch.value = String(Math.floor(from / EPOCH_S) + 1);
    try {
      const [data, found] = await load(wanted);
      if (wanted !== range) return;
      const { traces, layout } = signalFigure(data, { range: [...wanted], gain });
      Object.assign(layout, { dragmode: dragging?.value ?? "zoom", selectdirection: "h" });
      await Promise.all([
        Plotly.react(plot, traces, layout, CONFIG),
        found && results?.draw(found, events?.shown ?? [], wanted),
      ]);
      moveMarker(wanted);
      plot.dataset.shown = wanted.join(" ");
      byId("viewer-error").textContent = "";
      if (from + length < duration) load([from + length, from + 2 * length]).catch(() => undefined);
    } catch (error) {
      byId("viewer-error").textContent = messageOf(error);
    }
  }

  /** Shows an event whole, with some time on either side. @param {{onset: number, duration: number}} event */
  function showEvent({ onset, duration: length }) {
    const shown = EPOCH_S * Math.ceil((length + 20) / EPOCH_S);
    void show(Math.round(onset - (shown - length) / 2), shown);
  }

  const [data, tracks] = await Promise.all([
    get(`recordings/${id}/signals/?start=0&end=${duration}`),
    results && get(`recordings/${id}/tracks/?start=0&end=${duration}`),
  ]);
  const overview = { data, segments: tracks?.results[0]?.segments ?? [], duration, colours };
  const moveMarker = await drawOverview(byId("overview"), overview, (time) =>
    show(Math.floor(time / span()) * span(), span()),
  );
  const events = results && new EventList(page, { onPick: showEvent, onChange: redraw });

  /** Each action's key, and its button if it has one. @type {[string, string, () => unknown][]} */
  const actions = [
    ["ArrowLeft", "previous", () => show(range[0] - span(), span())],
    ["ArrowRight", "next", () => show(range[1], span())],
    ["+", "zoom-in", () => show(range[0] + span() / 4, span() / 2)],
    ["-", "zoom-out", () => show(range[0] - span() / 2, span() * 2)],
    ["]", "", () => ((gain *= 1.5), redraw())],
    ["[", "", () => ((gain /= 1.5), redraw())],
    ["p", "previous-event", () => events?.step(-1, range)],
    ["n", "next-event", () => events?.step(1, range)],
    ["f", "measure", () => results && showFrequency(id, range)],
  ];
  for (const [, button, act] of actions) if (button) document.getElementById(button)?.addEventListener("click", act);
  document.addEventListener("keydown", (event) => {
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    actions.find(([key]) => key === event.key || key === event.key.toLowerCase())?.[2]();
  });
  byId("epoch-count").textContent = `of ${Math.ceil(duration / EPOCH_S)}`;
  epoch.addEventListener("change", () => show((Math.round(Number(epoch.value)) - 1) * EPOCH_S, EPOCH_S));
  for (const select of [results?.inspected, results?.statistic, dragging]) select?.addEventListener("change", redraw);
  const rerun = document.getElementById("rerun");
  if (rerun instanceof HTMLFormElement) offerRerun(rerun, id, () => range[0]);

  await Plotly.newPlot(plot, [], {}, CONFIG);
  plot.on("plotly_relayout", (/** @type {Record<string, number>} */ change) => {
    const [from, to] = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    if (from !== undefined && to !== undefined) void show(from, to - from);
  });
  plot.on("plotly_selected", (/** @type {{range?: {x: [number, number]}} | undefined} */ selection) => {
    if (selection?.range) void showFrequency(id, selection.range.x);
  });
  const at = Number(new URLSearchParams(location.search).get("at")) || 0;
  range = [at, at + EPOCH_S];
  await (events ? events.load() : redraw());
}

/** The viewer appears once the recording is ready, which may be after the page has loaded. */
function startWhenReady() {
  if (!document.getElementById("viewer-data")) return;
  document.removeEventListener("refreshed", startWhenReady);
  start().catch((error) => (byId("viewer-error").textContent = messageOf(error)));
}

document.addEventListener("refreshed", startWhenReady);
startWhenReady();
