/** The list of a track's events, and stepping through them. */
import { api, messageOf } from "../core/api.js";
import { byId, element } from "../core/dom.js";
import { clock } from "./clock.js";

/**
 * @typedef {object} RecordingEvent
 * @property {number} onset
 * @property {number} duration
 * @property {string} label
 * @property {string} rule
 * @property {number | null} spo2_nadir
 * @property {number | null} lowest_pulse_bpm
 */

/** @param {number | null} value @param {string} [unit] */
const figure = (value, unit = "") => (value === null ? "–" : `${Math.round(value)}${unit}`);

/** One event in a night must not read as none. @param {number} perHour */
const rate = (perHour) => (perHour < 0.995 ? perHour.toPrecision(2) : perHour.toFixed(1));

export class EventList {
  /** Those of the chosen kind. @type {RecordingEvent[]} */
  shown = [];
  /** @type {RecordingEvent[]} */
  #all = [];
  #at = -1;
  #query = "";
  #track = byId("event-track", HTMLSelectElement);
  #rules = byId("event-rules", HTMLSelectElement);
  #kind = byId("event-kind", HTMLSelectElement);

  /**
   * @param {{id: string, colours: Record<string, string>, event_titles: Record<string, string>}} page
   * @param {{onPick: (event: RecordingEvent) => void, onChange: () => void}} listeners
   */
  constructor(page, listeners) {
    this.page = page;
    this.listeners = listeners;
    for (const select of [this.#track, this.#rules]) select.addEventListener("change", () => void this.load());
    this.#kind.addEventListener("change", () => this.#list());
  }

  async load() {
    const query = (this.#query = String(
      new URLSearchParams({ track: this.#track.value, rule_set: this.#rules.value }),
    ));
    const counts = byId("event-counts");
    try {
      const found = await api("GET", `recordings/${this.page.id}/events/?${query}`);
      if (query !== this.#query) return;
      const rates = Object.entries(found.counts)
        .filter(([, count]) => count)
        .flatMap(([kind, count]) => [
          element(
            "span",
            { className: "pair" },
            this.#label(kind),
            ` ${count} (${rate(found.per_hour[kind])} an hour)`,
          ),
          " ",
        ]);
      const unmeasured = found.unmeasured.map((/** @type {string} */ kind) => this.page.event_titles[kind]).join(", ");
      const usable = found.usable_s
        ? `in ${clock(found.usable_s)} of usable signal that this track labels.` +
          (unmeasured && ` Not measured: ${unmeasured}.`)
        : "there is no usable signal that this track labels.";
      counts.replaceChildren(...(rates.length ? rates : [found.usable_s ? "No events " : "No events: "]), usable);
      byId("events-file", HTMLAnchorElement).search = query;
      this.#all = found.results;
    } catch (error) {
      if (query !== this.#query) return;
      counts.replaceChildren(element("span", { className: "error" }, messageOf(error)));
      this.#all = [];
    }
    this.#list();
  }

  /** To the next or the previous event: from the picked one while it is in view, else from the view. @param {1 | -1} direction @param {[number, number]} range */
  step(direction, [start, end]) {
    const picked = this.shown[this.#at];
    let next = this.#at + direction;
    if (!picked || picked.onset < start || picked.onset >= end) {
      const later = this.shown.findIndex((event) => event.onset >= start);
      next = (later < 0 ? this.shown.length : later) - (direction < 0 ? 1 : 0);
    }
    if (this.shown[next]) this.#pick(next);
    else byId("finding").textContent = `There is no ${direction > 0 ? "later" : "earlier"} event.`;
  }

  /** @param {string} kind */
  #label(kind) {
    const swatch = element("i");
    swatch.style.background = this.page.colours[kind];
    return element("span", { className: "label" }, swatch, this.page.event_titles[kind]);
  }

  #list() {
    this.shown = this.#all.filter((event) => [event.label, ""].includes(this.#kind.value));
    this.#at = -1;
    const rows = this.shown.map((event, index) => {
      const onclick = () => (this.#pick(index), window.scrollTo(0, 0));
      const numbers = [
        `${event.duration.toFixed(1)} s`,
        figure(event.spo2_nadir, " %"),
        figure(event.lowest_pulse_bpm),
      ];
      return element(
        "tr",
        {},
        element("td", {}, element("button", { onclick }, clock(event.onset))),
        element("td", {}, this.#label(event.label)),
        ...numbers.map((text) => element("td", { className: "number" }, text)),
        element("td", {}, event.rule),
      );
    });
    byId("event-rows").replaceChildren(...rows);
    byId("event-list").hidden = !rows.length;
    this.listeners.onChange();
  }

  /** @param {number} index */
  #pick(index) {
    const event = this.shown[(this.#at = index)];
    [...byId("event-rows").children].forEach((row, at) => (row.ariaCurrent = at === index ? "true" : null));
    byId("finding").textContent =
      `Event ${index + 1} of ${this.shown.length}: ${this.page.event_titles[event.label]} at ${clock(event.onset)}, ` +
      `${event.duration.toFixed(1)} s (${event.rule}). SpO₂ nadir ${figure(event.spo2_nadir, " %")}, ` +
      `lowest pulse ${figure(event.lowest_pulse_bpm)}.`;
    this.listeners.onPick(event);
  }
}
