/** What the methods found in the view: their labels, the inspected run's details, a statistic and the events. */
import { messageOf } from "../core/api.js";
import { byId } from "../core/dom.js";
import { laneRow } from "../signals/lanes.js";
import { drawStatistic } from "./statistic.js";

/** @import { Segment } from "../signals/lanes.js" */
/** @import { Series } from "./statistic.js" */
/** @typedef {{id: string, title: string, thresholds: Record<string, number>}} Run */
/**
 * @typedef {object} Page
 * @property {string} id
 * @property {number} duration_s
 * @property {boolean} blind
 * @property {Record<string, string>} colours
 * @property {Record<string, string>} event_titles
 * @property {Run[]} runs
 */

/** Half an epoch of the breathing rate, whose values stand at the epochs' middles. */
const RATE_REACH_S = 15;
/** Events of these kinds overlap apneas, so they have lanes of their own. */
const OWN_LANES = { "periodic-breathing": "periodic", desaturation: "desaturation", bradycardia: "bradycardia" };

/** @param {Segment[]} events @param {[number, number]} range @param {Record<string, string>} colours */
function eventLanes(events, range, colours) {
  const inView = events
    .filter(({ onset, duration }) => onset < range[1] && onset + duration > range[0])
    .map(({ onset, duration, label }) => {
      const from = Math.max(onset, range[0]);
      return { onset: from, duration: Math.min(onset + duration, range[1]) - from, label };
    });
  const lanes = Object.entries(OWN_LANES)
    .filter(([kind]) => events.some((event) => event.label === kind))
    .map(([kind, name]) =>
      laneRow(
        name,
        inView.filter((event) => event.label === kind),
        range,
        colours,
      ),
    );
  return [
    laneRow(
      "apneas",
      inView.filter((event) => !(event.label in OWN_LANES)),
      range,
      colours,
    ),
    ...lanes,
  ];
}

export class Results {
  inspected = byId("inspected", HTMLSelectElement);
  statistic = byId("statistic", HTMLSelectElement);

  /** @param {Page} page @param {(path: string) => Promise<any>} get */
  constructor(page, get) {
    this.page = page;
    this.get = get;
    const asked = new URLSearchParams(location.search).get("run");
    if (page.runs.some((run) => run.id === asked)) this.inspected.value = String(asked);
  }

  /** @param {[number, number]} range */
  async load([start, end]) {
    const [base, name] = [`recordings/${this.page.id}`, this.statistic.value];
    const reach = name === "rate_bpm" ? 2 * RATE_REACH_S : 0;
    const [tracks, details, statistic] = await Promise.all([
      this.get(`${base}/tracks/?start=${start}&end=${end}&reruns=true`),
      this.get(`runs/${this.inspected.value}/details/?start=${start}&end=${end}`),
      ["", "own"].includes(name)
        ? undefined
        : this.get(`${base}/statistic/?statistic=${name}&start=${start - reach}&end=${end + reach}`).catch(messageOf),
    ]);
    return { tracks: tracks.results, details, statistic };
  }

  /** @param {Awaited<ReturnType<Results["load"]>>} content @param {Segment[]} events @param {[number, number]} range */
  async draw({ tracks, details, statistic }, events, range) {
    const { colours, runs } = this.page;
    const rows = runs.flatMap((run) => {
      const track = tracks.find((/** @type {{run: string}} */ one) => one.run === run.id);
      const row = laneRow(run.title, track?.segments ?? [], range, colours);
      if (run.id !== this.inspected.value) return [row];
      row.classList.add("inspected");
      /** @type {HTMLElement[]} */
      const below = details.tracks.map((/** @type {{name: string, segments: Segment[]}} */ detail) =>
        laneRow(detail.name, detail.segments, range, colours),
      );
      for (const detail of below) detail.classList.add("detail");
      return [row, ...below];
    });
    byId("lanes").replaceChildren(...eventLanes(events, range, colours), ...rows);

    const [holder, name] = [byId("statistic-plot"), this.statistic.value];
    holder.hidden = !name;
    if (!name) return;
    const steps = name === "own";
    /** @type {Series | undefined} */
    const series = steps ? details.series[0] : typeof statistic === "string" ? undefined : statistic;
    const own = series?.name ?? "This run has no series of its own.";
    const title = steps ? own : series ? this.statistic.selectedOptions[0].text : statistic;
    const threshold = runs.find((run) => run.id === this.inspected.value)?.thresholds[name];
    await drawStatistic(holder, { series, steps, title, threshold }, range);
  }
}
