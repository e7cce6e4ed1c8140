/** The scoring page: drag, press a key, and the labels save by themselves. */
import { api, ApiError, messageOf } from "../core/api.js";
import { byId, isTyping, pageData } from "../core/dom.js";
import { laneRow, place } from "../signals/lanes.js";
import { CONFIG, signalFigure } from "../signals/plot.js";

/** @import { Segment } from "../signals/lanes.js" */

/** @type {{scheme: {labels: {name: string, key: string, colour: string}[]}, queue: {id: string, done: boolean}[]}} */
const { scheme, queue } = pageData("workbench-data");
const colours = Object.fromEntries(scheme.labels.map((label) => [label.name, label.colour]));
const surface = byId("surface");
let index = Math.max(
  0,
  queue.findIndex((entry) => !entry.done),
);
/** @type {{revision: number, segments: Segment[], done: boolean}} */
let labels;
/** @type {[number, number]} */
let range = [-5, 35];
/** @type {number[] | null} */
let selection = null;
let work = open();

async function open() {
  const path = `assignments/${queue[index].id}`;
  const [data, saved] = await Promise.all([api("GET", `${path}/signals/`), api("GET", `${path}/annotation/`)]);
  labels = saved;
  range = [data.start_s, data.start_s + Object.values(data.signals)[0].length * data.step_s];
  const { traces, layout } = signalFigure(data, { range });
  await Plotly.react(byId("signals"), traces, layout, { ...CONFIG, staticPlot: true });
  draw();
  surface.dataset.assignment = queue[index].id;
}

function draw() {
  byId("own").replaceChildren(laneRow("Your labels", labels.segments, range, colours));
  byId("place").textContent =
    `Epoch ${index + 1} of ${queue.length} · ${queue.filter((entry) => entry.done).length} done`;
  byId("selection").hidden = !selection;
  if (selection) place(byId("selection"), Math.min(...selection), Math.max(...selection), range);
}

async function save() {
  for (;;) {
    byId("save-state").textContent = "Saving…";
    try {
      labels = await api("PUT", `assignments/${queue[index].id}/annotation/`, labels);
      byId("save-state").textContent = "Saved";
      return;
    } catch (error) {
      byId("save-state").textContent = `Not saved. ${messageOf(error)}`;
      if (error instanceof ApiError && [400, 409].includes(error.status)) throw error;
      await new Promise((resume) => setTimeout(resume, 2000));
    }
  }
}

/** @param {Segment[]} segments @param {number} start @param {number} end @returns {Segment[]} */
function without(segments, start, end) {
  return segments
    .flatMap((one) => [
      { ...one, duration: Math.min(one.duration, start - one.onset) },
      { ...one, onset: Math.max(one.onset, end), duration: one.onset + one.duration - Math.max(one.onset, end) },
    ])
    .filter((one) => one.duration > 0.001);
}

/** @param {string} key @param {number[] | null} span */
async function press(key, span) {
  const label = scheme.labels.find((one) => one.key === key)?.name;
  if (label && span) {
    const [start, end] = [Math.min(...span), Math.max(...span)];
    labels.segments = [...without(labels.segments, start, end), { onset: start, duration: end - start, label }];
  } else if (label) {
    const whole = [{ onset: 0, duration: range[1] + range[0], label }];
    labels.segments.push(
      ...labels.segments.reduce((rest, one) => without(rest, one.onset, one.onset + one.duration), whole),
    );
  } else if (key === "Enter") labels.done = queue[index].done = true;
  if (label || key === "Enter") await save();
  if (key === "Enter" || key === "PageUp") {
    index = Math.min(queue.length - 1, Math.max(0, index + (key === "Enter" ? 1 : -1)));
    await open();
  }
  draw();
}

/** @param {string} key */
function enqueue(key) {
  const span = selection && selection[0] !== selection[1] ? selection : null;
  selection = null;
  work = work.then(() => press(key, span));
}

/** @param {PointerEvent} event */
function timeAt(event) {
  const box = surface.getBoundingClientRect();
  const time = range[0] + ((event.clientX - box.left) / box.width) * (range[1] - range[0]);
  return Math.min(range[1] + range[0], Math.max(0, Math.round(time * 50) / 50));
}

surface.addEventListener("pointerdown", (event) => {
  surface.setPointerCapture(event.pointerId);
  selection = [timeAt(event), timeAt(event)];
});
surface.addEventListener("pointermove", (event) => {
  if (!selection || !surface.hasPointerCapture(event.pointerId)) return;
  selection[1] = timeAt(event);
  draw();
});
document.addEventListener("keydown", (event) => {
  const onControl = event.key === "Enter" && event.target instanceof Element && event.target.closest("a, button");
  if (!isTyping(event) && !onControl && !event.ctrlKey && !event.metaKey) enqueue(event.key);
});
for (const button of document.querySelectorAll("button[data-key]")) {
  button.addEventListener("click", () => enqueue(button.getAttribute("data-key") ?? ""));
}
