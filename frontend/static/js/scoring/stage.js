/** Draws the epoch, and turns the mouse's work on it into edits. */
import { byId, element } from "../core/dom.js";
import { place, segmentBox } from "../signals/lanes.js";
import { CONFIG, signalFigure } from "../signals/plot.js";
import { guideShapes, loopPoints } from "./guides.js";
import { endOf, laneOf, withEdge } from "./segments.js";

/** @import { SignalWindow } from "../signals/plot.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Scheme, Segment } from "./segments.js" */

const EDGE_PIXELS = 6;

export class Stage {
  /** @type {[number, number]} */
  range = [0, 1];
  gain = 1;
  /** The time of the breath that the guides are sized on. @type {number | null} */
  guidesAt = null;
  /** @type {{editor: Editor, data: SignalWindow} | null} */
  #shown = null;
  /** @type {{target: Segment, edge: "start" | "end"} | null} */
  #dragged = null;
  #lanes;

  /** @param {Scheme} scheme @param {(action: (editor: Editor) => void) => void} perform Runs an edit, then redraws. */
  constructor(scheme, perform) {
    this.scheme = scheme;
    this.colours = Object.fromEntries(scheme.labels.map((label) => [label.name, label.colour]));
    const count = Math.max(...scheme.labels.map((label) => laneOf(scheme, label.name))) + 1;
    this.#lanes = Array.from({ length: count }, () => element("div", { className: "lane" }));
    byId("own").append(...this.#lanes);
    this.#watchSignals(perform);
    this.#lanes.forEach((lane, number) => this.#watchLane(lane, number, perform));
  }

  /** @param {Editor} editor @param {SignalWindow} data */
  async show(editor, data) {
    this.#shown = { editor, data };
    this.range = [data.start_s, editor.duration - data.start_s];
    this.guidesAt = this.#dragged = null;
    place(byId("before"), this.range[0], 0, this.range);
    place(byId("after"), editor.duration, this.range[1], this.range);
    await this.drawSignals();
  }

  async drawSignals() {
    if (!this.#shown) return;
    const { traces, layout, axes } = signalFigure(this.#shown.data, { range: [...this.range], gain: this.gain });
    if (this.guidesAt !== null) layout.shapes.push(...guideShapes(this.#shown.data, this.guidesAt, axes));
    byId("gain").textContent = this.gain === 1 ? "" : `Gain × ${this.gain.toPrecision(2)}`;
    await Plotly.react(byId("signals"), traces, layout, { ...CONFIG, staticPlot: true });
  }

  drawLabels() {
    if (!this.#shown) return;
    const { editor, data } = this.#shown;
    const dragged = this.#dragged;
    const [segments, chosen] = dragged
      ? withEdge(this.scheme, editor.content.segments, dragged.target, dragged.edge, editor.cursor)
      : [editor.content.segments, editor.chosen];
    for (const lane of this.#lanes) lane.replaceChildren();
    for (const segment of segments) {
      const box = this.#lanes[laneOf(this.scheme, segment.label)].appendChild(
        segmentBox(segment, this.range, this.colours),
      );
      box.classList.toggle("chosen", segment === chosen);
      box.classList.toggle("noted", Boolean(segment.comment || Object.keys(segment.attributes ?? {}).length));
    }
    const span = editor.selection ?? (chosen && /** @type {[number, number]} */ ([chosen.onset, endOf(chosen)]));
    byId("selection").hidden = !span;
    if (span) place(byId("selection"), ...span, this.range);
    place(byId("cursor"), editor.cursor, editor.cursor, this.range);
    byId("loop-line").setAttribute("points", span ? loopPoints(data, ...span) : "");
  }

  /** @param {MouseEvent} event */
  #timeAt(event) {
    const box = byId("surface").getBoundingClientRect();
    return this.range[0] + ((event.clientX - box.left) / box.width) * (this.range[1] - this.range[0]);
  }

  /** @param {(action: (editor: Editor) => void) => void} perform */
  #watchSignals(perform) {
    const surface = byId("surface");
    let pressedAt = 0;
    surface.addEventListener("pointerdown", (event) => {
      surface.setPointerCapture(event.pointerId);
      pressedAt = event.clientX;
      perform((editor) => {
        editor.chosen = null;
        editor.moveTo(this.#timeAt(event), event.shiftKey);
      });
    });
    surface.addEventListener("pointermove", (event) => {
      if (!surface.hasPointerCapture(event.pointerId) || Math.abs(event.clientX - pressedAt) < 3) return;
      perform((editor) => editor.moveTo(this.#timeAt(event), true));
    });
    surface.addEventListener("dblclick", (event) => {
      this.guidesAt = this.#timeAt(event);
      void this.drawSignals();
    });
  }

  /** @param {MouseEvent} event @param {number} lane @returns {{target: Segment, edge: "start" | "end" | null} | null} */
  #under(event, lane) {
    const time = this.#timeAt(event);
    const reach = (EDGE_PIXELS * (this.range[1] - this.range[0])) / byId("surface").clientWidth;
    const own = this.#shown?.editor.content.segments.filter((one) => laneOf(this.scheme, one.label) === lane) ?? [];
    const near = (/** @type {number} */ margin) =>
      own.find((one) => one.onset - margin <= time && time <= endOf(one) + margin);
    const target = near(0) ?? near(reach);
    if (!target) return null;
    const grip = Math.min(reach, target.duration / 3);
    return { target, edge: time < target.onset + grip ? "start" : time > endOf(target) - grip ? "end" : null };
  }

  /** @param {HTMLElement} lane @param {number} number @param {(action: (editor: Editor) => void) => void} perform */
  #watchLane(lane, number, perform) {
    lane.addEventListener("pointerdown", (event) => {
      lane.setPointerCapture(event.pointerId);
      perform((editor) => {
        const { target = null, edge = null } = this.#under(event, number) ?? {};
        editor.chosen = target;
        this.#dragged = target && edge && { target, edge };
        editor.moveTo(target && edge ? (edge === "start" ? target.onset : endOf(target)) : this.#timeAt(event), false);
      });
    });
    lane.addEventListener("pointermove", (event) => {
      if (lane.hasPointerCapture(event.pointerId))
        perform((editor) => this.#dragged && editor.moveTo(this.#timeAt(event), false));
      else lane.style.cursor = this.#under(event, number)?.edge ? "ew-resize" : "";
    });
    lane.addEventListener("lostpointercapture", () =>
      perform((editor) => {
        if (this.#dragged) editor.moveEdgeToCursor(this.#dragged.edge);
        this.#dragged = null;
      }),
    );
  }
}
