/** The breathing frequency of a stretch, for each belt. */
import { api, messageOf } from "../core/api.js";
import { byId } from "../core/dom.js";

/** @typedef {{belt: string, band_hz: number[] | null, rate_bpm: number | null, breaths: number}} Frequency */

/** @param {Frequency} frequency */
function describe({ belt, band_hz: band, rate_bpm: rate, breaths }) {
  const counted = rate === null ? "no regular breaths" : `${rate.toFixed(1)} a minute from ${breaths} breaths`;
  return `${belt} ${band ? `${band.join("–")} Hz` : "no breathing band"}, ${counted}`;
}

/** @param {string} recording @param {[number, number]} stretch */
export async function showFrequency(recording, [start, end]) {
  const output = byId("finding");
  try {
    const { results } = await api("GET", `recordings/${recording}/frequency/?start=${start}&end=${end}`);
    output.textContent = `From ${start.toFixed(1)} to ${end.toFixed(1)} s: ${results.map(describe).join("; ")}.`;
  } catch (error) {
    output.textContent = messageOf(error);
  }
}
