/** One epoch being labelled: its content, the cursor, what is selected, and the steps to undo. */
import * as edits from "./segments.js";

/** @import { Content } from "./outbox.js" */
/** @import { Scheme, Segment } from "./segments.js" */

const SAMPLES_A_SECOND = 50;

export class Editor {
  cursor = 0;
  /** Where the selection began; it ends at the cursor. @type {number | null} */
  anchor = null;
  /** @type {Segment | null} */
  chosen = null;
  /** @type {Content[]} */
  #undone = [];
  /** @type {Content[]} */
  #earlier = [];
  #save;

  /** @param {Scheme} scheme @param {number} duration @param {[number, number][]} gaps @param {Content} content @param {((content: Content) => void) | null} save Null if read only. */
  constructor(scheme, duration, gaps, content, save) {
    this.scheme = scheme;
    this.duration = duration;
    this.recorded = edits.recordedParts(duration, gaps);
    this.content = content;
    this.#save = save;
  }

  /** @returns {[number, number] | null} */
  get selection() {
    if (this.anchor === null || this.anchor === this.cursor) return null;
    return [Math.min(this.anchor, this.cursor), Math.max(this.anchor, this.cursor)];
  }

  get unlabelledSeconds() {
    return edits.unlabelled(this.content.segments, this.recorded).reduce((sum, one) => sum + one.duration, 0);
  }

  /** The nearest sample within the epoch. @param {number} time */
  snap(time) {
    return Math.min(this.duration, Math.max(0, Math.round(time * SAMPLES_A_SECOND) / SAMPLES_A_SECOND));
  }

  /** @param {Partial<Content>} change @param {Segment | null} [chosen] */
  change(change, chosen = null) {
    const next = { ...this.content, ...change };
    [this.anchor, this.chosen] = [null, this.#save ? chosen : null];
    if (!this.#save || JSON.stringify(next) === JSON.stringify(this.content)) return this.#keepChosenValid();
    this.#earlier.push(this.content);
    this.#undone = [];
    this.#save((this.content = next));
  }

  #keepChosenValid() {
    const { onset, label } = this.chosen ?? {};
    this.chosen = this.content.segments.find((one) => one.onset === onset && one.label === label) ?? null;
  }

  /** Shows labels that came from elsewhere. @param {Content} content */
  replace(content) {
    [this.content, this.chosen, this.#earlier, this.#undone] = [content, null, [], []];
  }

  /** @param {Content[]} from @param {Content[]} to */
  #step(from, to) {
    const content = from.pop();
    if (!content) return;
    to.push(this.content);
    this.chosen = null;
    this.#save?.((this.content = { ...content, done: this.content.done }));
  }

  undo() {
    this.#step(this.#earlier, this.#undone);
  }

  redo() {
    this.#step(this.#undone, this.#earlier);
  }

  /** Not a step to undo. */
  finish() {
    if (this.#save && !this.content.done) this.#save((this.content = { ...this.content, done: true }));
  }

  /** @param {number} time @param {boolean} selecting */
  moveTo(time, selecting) {
    this.anchor = selecting ? (this.anchor ?? this.cursor) : null;
    if (selecting) this.chosen = null;
    this.cursor = this.snap(time);
  }

  /** @param {1 | -1} direction */
  chooseNeighbour(direction) {
    const { segments } = this.content;
    const index = this.chosen ? segments.indexOf(this.chosen) + direction : direction > 0 ? 0 : -1;
    this.chosen = segments.at(index % segments.length) ?? null;
    this.moveTo(this.chosen?.onset ?? this.cursor, false);
  }

  /** Labels the selection, relabels the chosen segment, or labels the rest. @param {string} label */
  label(label) {
    const { selection, chosen, scheme } = this;
    const others = this.content.segments.filter((one) => one !== chosen);
    if (selection) {
      this.change({
        segments: edits.painted(
          scheme,
          this.content.segments,
          edits.spanning({ onset: 0, duration: 0, label }, ...selection),
        ),
      });
      this.cursor = selection[1];
    } else if (chosen) this.change({ segments: edits.painted(scheme, others, { ...chosen, label }) });
    else this.change({ segments: edits.withRest(others, this.recorded, label) });
  }

  remove() {
    const { selection, content, chosen } = this;
    this.change({
      segments: selection
        ? edits.cleared(content.segments, ...selection)
        : content.segments.filter((one) => one !== chosen),
    });
  }

  /** The part after the cursor is left chosen, ready for another label. */
  split() {
    const { cursor, content } = this;
    const target = [this.chosen, ...content.segments].find(
      (one) => one && one.onset < cursor && cursor < edits.endOf(one),
    );
    if (!target) return;
    const segments = edits.split(content.segments, target, cursor);
    this.change(
      { segments },
      segments.find((one) => one.onset === cursor && one.label === target.label),
    );
  }

  /** @param {"start" | "end"} edge */
  moveEdgeToCursor(edge) {
    if (!this.chosen) return;
    const [segments, moved] = edits.withEdge(this.scheme, this.content.segments, this.chosen, edge, this.cursor);
    this.change({ segments }, moved);
  }

  /** @param {Segment} segment @param {Pick<Segment, "comment" | "attributes">} details */
  describe(segment, details) {
    this.change({ segments: this.content.segments.map((one) => (one === segment ? { ...one, ...details } : one)) });
  }
}
