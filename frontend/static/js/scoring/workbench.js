/** The scoring page: a queue of epochs, for a round, an adjudication, practice or a test. */
import { api, messageOf } from "../core/api.js";
import { byId, element, isTyping, pageData } from "../core/dom.js";
import { ask, askDetails, askWhichVersion, trackRows } from "./dialogs.js";
import { Editor } from "./editor.js";
import { gapsIn } from "./guides.js";
import { Outbox } from "./outbox.js";
import { exact } from "./segments.js";
import { Stage } from "./stage.js";

/** @import { SignalWindow } from "../signals/plot.js" */
/** @import { Content } from "./outbox.js" */
/** @import { Scheme, Segment } from "./segments.js" */
/** @typedef {SignalWindow & {tracks?: {segments: Segment[], flagged: boolean}[]}} EpochSignals */
/** @typedef {(editor: Editor) => unknown} Action */

const AHEAD = 3;
/** A longer silence is a break, and does not count as time spent on the epoch. */
const IDLE_S = 60;
const FIRST_HINT = "Drag over the signals and press a label's key. With nothing selected, the key labels the rest.";

/** @type {{mode: string, path: string, person: string, scheme: Scheme, queue: {id: string, done: boolean}[], withdrawn: string[], frozen: boolean, attempt: string | null}} */
const { mode, path, person, scheme, queue, withdrawn, frozen, attempt } = pageData("workbench-data");
/** @type {Map<string, Promise<EpochSignals>>} */
const signals = new Map();
/** @type {Map<string, Editor>} */
const editors = new Map();
const stage = new Stage(scheme, (action) => perform(action, true));
let index = 0;
/** What the last action left for Enter to confirm. */
let pending = "";
let [lastActive, activeSeconds] = [performance.now(), 0];
/** Keys pressed while an epoch loads wait their turn here. */
let work = Promise.resolve();
/** How many loads of an epoch have ended. An action made at a count below `voidBelow` is dropped. */
let [loads, voidBelow] = [0, 0];
/** Whether the running action was made before its epoch was drawn. */
let early = false;

const outbox = new Outbox(person, path, {
  onState({ unsaved, problem, signedOut }) {
    byId("save-state").textContent = problem
      ? `Not saved yet; kept in this browser. ${problem}`
      : unsaved
        ? "Saving…"
        : "Saved";
    byId("save-state").classList.toggle("unsaved", Boolean(problem));
    byId("sign-in").hidden = !signedOut;
  },
  preferMine: (_, mine, theirs) => askWhichVersion(mine.segments, theirs.segments, stage.colours),
  onReplaced(id, content) {
    editors.get(id)?.replace(content);
    for (const entry of queue) if (entry.id === id) entry.done = content.done;
    draw();
  },
});

/** @param {string} text */
function hint(text) {
  byId("hint").textContent = text;
}

function draw() {
  const content = editors.get(queue[index].id)?.content;
  const done = queue.filter((entry) => entry.done).length;
  byId("place").textContent =
    `Epoch ${index + 1} of ${queue.length}${content?.done ? " (finished)" : ""} · ${done} done`;
  byId("flag").ariaPressed = String(Boolean(content?.flagged));
  stage.drawLabels();
}

/** @param {Action} action @param {boolean} [byMouse] */
function perform(action, byMouse = false) {
  const madeAt = loads;
  work = work
    .then(async () => {
      early = madeAt < loads;
      // The mouse pointed at the signals of the epoch before, and the keys after it were meant for its selection.
      if (early && byMouse) voidBelow = loads;
      if (madeAt < voidBelow) return;
      activeSeconds += Math.min(IDLE_S, (performance.now() - lastActive) / 1000);
      lastActive = performance.now();
      const editor = editors.get(queue[index].id);
      if (action !== commands.done) pending = "";
      await (editor ? action(editor) : open(index));
    })
    .catch((error) => hint(messageOf(error)))
    .then(draw);
}

/** @param {number} at @returns {Promise<[EpochSignals, Content]>} */
function load(at) {
  const { id } = queue[at];
  const data = signals.get(id) ?? api("GET", `${path}/${id}/signals/`);
  signals.set(id, data);
  data.catch(() => signals.delete(id));
  if (signals.size > 30) signals.delete(signals.keys().next().value ?? "");
  return Promise.all([data, outbox.read(id)]);
}

/** The unfinished epochs in turn, from the one after this. */
function upcoming() {
  return queue.map((_, step) => (index + step + 1) % queue.length).filter((at) => !queue[at].done);
}

/** @param {EpochSignals} data */
function drawExperts(data) {
  const rows = (data.tracks ?? []).flatMap(({ segments, flagged }, number) => {
    const name = `${String.fromCharCode(65 + number)}${flagged ? " ⚑" : ""}`;
    const [row, ...more] = trackRows(name, segments, stage.range, stage.colours);
    const take = element("button", { title: "Start the decision from these labels" }, `Use ${name}`);
    take.addEventListener("click", () => press((editor) => editor.change({ segments })));
    row.firstElementChild?.replaceChildren(take);
    const notes = segments.filter((one) => one.comment).map((one) => `${name}, at ${one.onset} s: ${one.comment}`);
    return [
      row,
      ...more,
      ...notes.map((note) => element("div", { className: "lane-row quiet" }, element("span"), note)),
    ];
  });
  byId("others").replaceChildren(...rows);
}

/** @param {number} at */
async function open(at) {
  hint("Loading…");
  byId("surface").ariaBusy = "true";
  try {
    await show(at, ...(await load(at)));
  } catch (error) {
    // What was typed for that epoch must not land on this one.
    voidBelow = loads + 1;
    throw error;
  } finally {
    loads += 1;
    byId("surface").ariaBusy = "false";
  }
}

/** @param {number} at @param {EpochSignals} data @param {Content} content */
async function show(at, data, content) {
  const entry = queue[(index = at)];
  const duration = exact(Object.values(data.signals)[0].length * data.step_s + 2 * data.start_s);
  /** @param {Content} changed */
  const save = (changed) => {
    entry.done = changed.done;
    outbox.write(entry.id, changed, activeSeconds);
    activeSeconds = 0;
  };
  const editor = editors.get(entry.id) ?? new Editor(scheme, duration, gapsIn(data), content, frozen ? null : save);
  editors.set(entry.id, editor);
  entry.done = editor.content.done; // It may have been finished elsewhere since the page was made.
  await stage.show(editor, data);
  drawExperts(data);
  hint(editors.size === 1 && !frozen ? FIRST_HINT : "");
  [activeSeconds, pending] = [0, ""];
  draw();
  byId("surface").dataset.assignment = entry.id;
  // Fetched ahead, so that the next key press draws at once, and a short loss of the network goes unnoticed.
  for (const next of upcoming().slice(0, AHEAD)) load(next).catch(() => {});
}

async function showFeedback() {
  await outbox.settled(queue[index].id);
  const feedback = await api("GET", `${path}/${queue[index].id}/feedback/`);
  byId("others").replaceChildren(...trackRows("Reference", feedback.reference, stage.range, stage.colours));
  hint(
    `You agree with the reference for ${Math.round(100 * feedback.observed_agreement)} % of the time. Enter goes on.`,
  );
}

async function showEnd() {
  if (!attempt) return hint("That was the last epoch. You can close this page once it says Saved.");
  await outbox.settled();
  const { kappa, passed } = await api("GET", `attempts/${attempt}/`);
  const verdict = mode === "test" ? (passed ? "You passed." : "That is below the pass mark; you can try again.") : "";
  hint(`Finished, with kappa ${kappa?.toFixed(2) ?? "undefined"}. ${verdict}`);
}

/** @param {Editor} editor */
async function finish(editor) {
  if (!editor.content.done && editor.unlabelledSeconds > 0.5 && pending !== "gaps" && !frozen) {
    if (early) return; // Enter pressed again and again during a slow load must not finish an unseen epoch.
    pending = "gaps";
    return hint(`${editor.unlabelledSeconds.toFixed(1)} s have no label. Enter again leaves them unscored.`);
  }
  editor.finish();
  if (mode === "practice" && pending !== "feedback") {
    pending = "feedback";
    return showFeedback();
  }
  const [next] = upcoming();
  return next === undefined ? showEnd() : open(next);
}

/** @param {string} name @returns {Action} */
function labelling(name) {
  return (editor) => {
    const idle = !frozen && !editor.selection && !editor.chosen && !editor.unlabelledSeconds;
    editor.label(name);
    hint(idle ? "Nothing is left to label. To change a label, first click its segment or press ↓." : "");
  };
}

/** @param {number} factor */
function scale(factor) {
  stage.gain = Math.min(64, Math.max(1 / 64, stage.gain * factor));
  if (Math.abs(stage.gain - 1) < 0.01) stage.gain = 1;
  return stage.drawSignals();
}

/** @type {Record<string, Action>} */
const commands = {
  done: finish,
  previous: () => index > 0 && open(index - 1),
  next: () => index < queue.length - 1 && open(index + 1),
  undo: (editor) => editor.undo(),
  redo: (editor) => editor.redo(),
  split: (editor) => editor.split(),
  remove: (editor) => editor.remove(),
  flag: (editor) => editor.change({ flagged: !editor.content.flagged }),
  larger: () => scale(Math.SQRT2),
  smaller: () => scale(Math.SQRT1_2),
  help: () => void ask("keys"),
  guides(editor) {
    stage.guidesAt = stage.guidesAt === null ? editor.cursor : null;
    return stage.drawSignals();
  },
  async comment(editor) {
    const { chosen } = editor;
    if (!chosen) return hint("Choose a segment first: click it, or press ↓.");
    const details = await askDetails(scheme, chosen);
    if (details) editor.describe(chosen, details);
  },
};

/** @param {KeyboardEvent} event @returns {Action | undefined} */
function actionFor(event) {
  const { key, shiftKey } = event;
  const control = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
  const step = control || event.altKey ? 0.02 : 0.5;
  if (key === "ArrowLeft" || key === "ArrowRight") {
    return (editor) => editor.moveTo(editor.cursor + (key === "ArrowLeft" ? -step : step), shiftKey);
  }
  if (control) return { z: shiftKey ? commands.redo : commands.undo, y: commands.redo }[key.toLowerCase()];
  const label = scheme.labels.find((one) => one.key === key.toLowerCase());
  if (label) return event.altKey ? undefined : labelling(label.name);
  /** @type {Record<string, Action>} */
  const keys = {
    Enter: commands.done,
    PageUp: commands.previous,
    PageDown: commands.next,
    Home: (editor) => editor.moveTo(0, shiftKey),
    End: (editor) => editor.moveTo(editor.duration, shiftKey),
    ArrowUp: (editor) => editor.chooseNeighbour(-1),
    ArrowDown: (editor) => editor.chooseNeighbour(1),
    "[": (editor) => editor.moveEdgeToCursor("start"),
    "]": (editor) => editor.moveEdgeToCursor("end"),
    Escape: (editor) => (editor.anchor = editor.chosen = null),
    Delete: commands.remove,
    Backspace: commands.remove,
    "/": commands.split,
    ";": commands.comment,
    "!": commands.flag,
    "*": commands.guides,
    "+": commands.larger,
    "=": commands.larger,
    "-": commands.smaller,
    "?": commands.help,
  };
  return keys[key];
}

/** For a button: the focus goes back to the signals, so that Enter does not press it again. @param {Action} action */
function press(action) {
  byId("surface").focus({ preventScroll: true });
  perform(action);
}

document.addEventListener("keydown", (event) => {
  const onControl = event.key === "Enter" && event.target instanceof Element && event.target.closest("a, button");
  const action = isTyping(event) || onControl ? undefined : actionFor(event);
  if (!action) return;
  event.preventDefault();
  // A key that is held down must not finish epoch after epoch.
  if (!(event.repeat && action === commands.done)) perform(action);
});
for (const button of document.querySelectorAll("button")) {
  const { command, label } = button.dataset;
  if (command || label)
    button.addEventListener("click", () => press(label ? labelling(label) : commands[command ?? ""]));
}
window.addEventListener("beforeunload", (event) => outbox.unsaved && event.preventDefault());

// An epoch may have been dealt to someone else while its draft waited here. The server still takes that draft.
void outbox.adopt(new Set([...queue.map((entry) => entry.id), ...withdrawn]));
index = Math.max(
  0,
  queue.findIndex((entry) => !entry.done),
);
press(() => {});
