/** The recording's page: steps through the signals, with each method's labels beneath. */
import { api, messageOf } from "../core/api.js";
import { byId, isTyping, pageData } from "../core/dom.js";
import { laneRow } from "../signals/lanes.js";
import { CONFIG, signalFigure } from "../signals/plot.js";
import { drawOverview } from "./overview.js";

/** @import { Segment } from "../signals/lanes.js" */
/** @import { SignalWindow } from "../signals/plot.js" */
/** @typedef {[SignalWindow, {results: {method: string, segments: Segment[]}[]}]} Content */

const EPOCH_S = 30;
const SHORTEST_S = 2;

async function start() {
  /** @type {{id: string, duration_s: number, blind: boolean, colours: Record<string, string>}} */
  const { id, duration_s: duration, blind, colours } = pageData("viewer-data");
  const plot = /** @type {HTMLElement & {on: Function}} */ (byId("signals"));
  const epoch = byId("epoch", HTMLInputElement);
  /** @type {Map<string, Promise<Content>>} */
  const fetched = new Map();
  /** @type {[number, number]} */
  let range = [0, EPOCH_S];
  let gain = 1;

  /** @param {number} from @param {number} to @returns {Promise<Content>} */
  function load(from, to) {
    const query = `?start=${from}&end=${to}`;
    const content =
      fetched.get(query) ??
      Promise.all([
        api("GET", `recordings/${id}/signals/${query}`),
        blind ? { results: [] } : api("GET", `recordings/${id}/tracks/${query}`),
      ]);
    if (fetched.size > 30) fetched.clear();
    fetched.set(query, content);
    content.catch(() => fetched.delete(query));
    return content;
  }

  /** @param {number} from @param {number} span */
  async function show(from, span) {
    span = Math.min(Math.max(span, SHORTEST_S), Math.max(duration, EPOCH_S));
    from = span >= duration ? 0 : Math.max(0, Math.min(from, (Math.ceil(duration / span) - 1) * span));
    const wanted = (range = [from, from + span]);
    epoch.value = String(Math.floor(from / EPOCH_S) + 1);
    try {
      const [data, tracks] = await load(...wanted);
      if (wanted !== range) return;
      const { traces, layout } = signalFigure(data, { range: [...wanted], gain });
      await Plotly.react(plot, traces, layout, CONFIG);
      byId("lanes").replaceChildren(
        ...tracks.results.map((track) => laneRow(track.method, track.segments, wanted, colours)),
      );
      moveMarker(wanted);
      plot.dataset.shown = wanted.join(" ");
      byId("viewer-error").textContent = "";
      if (from + span < duration) void load(from + span, from + 2 * span);
    } catch (error) {
      byId("viewer-error").textContent = messageOf(error);
    }
  }

  const span = () => range[1] - range[0];
  /** @type {Record<string, () => Promise<void>>} */
  const keys = {
    ArrowLeft: () => show(range[0] - span(), span()),
    ArrowRight: () => show(range[1], span()),
    "+": () => show(range[0] + span() / 4, span() / 2),
    "-": () => show(range[0] - span() / 2, span() * 2),
    "]": () => ((gain *= 1.5), show(range[0], span())),
    "[": () => ((gain /= 1.5), show(range[0], span())),
  };
  const [data, tracks] = await load(0, duration);
  const overview = { data, segments: tracks.results[0]?.segments ?? [], duration, colours };
  const moveMarker = await drawOverview(byId("overview"), overview, (time) =>
    show(Math.floor(time / span()) * span(), span()),
  );
  byId("epoch-count").textContent = `of ${Math.ceil(duration / EPOCH_S)}`;
  for (const [button, key] of [
    ["previous", "ArrowLeft"],
    ["next", "ArrowRight"],
    ["zoom-in", "+"],
    ["zoom-out", "-"],
  ]) {
    byId(button).addEventListener("click", keys[key]);
  }
  epoch.addEventListener("change", () => show((Math.round(Number(epoch.value)) - 1) * EPOCH_S, EPOCH_S));
  document.addEventListener("keydown", (event) => {
    if (!isTyping(event) && !event.ctrlKey && !event.metaKey && !event.altKey) void keys[event.key]?.();
  });
  await show(Number(new URLSearchParams(location.search).get("at")) || 0, EPOCH_S);
  plot.on("plotly_relayout", (/** @type {Record<string, number>} */ change) => {
    const [from, to] = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    if (from !== undefined && to !== undefined) void show(from, to - from);
  });
}

/** The viewer appears once the recording is ready, which may be after the page has loaded. */
function startWhenReady() {
  if (!document.getElementById("viewer-data")) return;
  document.removeEventListener("refreshed", startWhenReady);
  start().catch((error) => (byId("viewer-error").textContent = messageOf(error)));
}

document.addEventListener("refreshed", startWhenReady);
startWhenReady();
