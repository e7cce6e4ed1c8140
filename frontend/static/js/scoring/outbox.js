/**
 * Gets every change to the server, whatever happens to the network, the sign-in or the tab.
 *
 * A change is written to the browser's storage at once, and removed only when the server has acknowledged it.
 * A request whose answer never came is repeated unchanged before anything newer is sent: the server may have taken
 * it, and would then refuse any other request on that revision.
 */
import { api, ApiError, messageOf } from "../core/api.js";

/** @import { Segment } from "./segments.js" */
/**
 * @typedef {{segments: Segment[], done: boolean, flagged: boolean}} Content
 * @typedef {Content & {revision: number}} Saved
 * @typedef {object} Draft
 * @property {number} revision The one that the next request builds on.
 * @property {Content[]} waiting What is still to be sent, oldest first.
 * @property {(Saved & {active_s: number}) | null} sent
 * @property {number} active_s
 * @typedef {object} Listener
 * @property {(state: {unsaved: number, problem: string, signedOut: boolean}) => void} onState
 * @property {(id: string, mine: Content, theirs: Saved) => Promise<boolean>} preferMine
 * @property {(id: string, content: Content) => void} onReplaced The epoch's labels have changed from outside the editor.
 */

const RETRY_MS = 2000;
const NOT_YOURS = "Someone else has signed in here, or you no longer have this epoch. Ask a coordinator.";

export class Outbox {
  /** @type {Map<string, Draft>} */
  #drafts = new Map();
  /** @type {Map<string, Saved>} */
  #saved = new Map();
  /** @type {Map<string, Promise<void>>} */
  #sending = new Map();
  /** @type {Map<string, unknown>} */
  #problems = new Map();
  #tab = Math.random().toString(36).slice(2);
  #prefix;
  #path;
  #listener;

  /** @param {string} person @param {string} path @param {Listener} listener */
  constructor(person, path, listener) {
    this.#prefix = `eupnea:${person}:${path}:`;
    this.#path = path;
    this.#listener = listener;
  }

  get unsaved() {
    return this.#drafts.size;
  }

  /** Takes up what closed tabs left unsent. Two drafts of one epoch are sent in turn. @param {Set<string>} ids */
  async adopt(ids) {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.#prefix));
    for (const key of keys) {
      const id = key.slice(this.#prefix.length).split(":")[0];
      if (!ids.has(id)) continue;
      if (this.#drafts.has(id)) await this.settled(id);
      const draft = JSON.parse(localStorage.getItem(key) ?? "null");
      if (!draft) continue;
      this.#drafts.set(id, draft);
      this.#store(id);
      localStorage.removeItem(key);
      this.#listener.onReplaced(id, /** @type {Content} */ (this.#newest(id)));
      this.#send(id);
    }
  }

  /** @param {string} id @returns {Content | undefined} */
  #newest(id) {
    const draft = this.#drafts.get(id);
    const { segments, done, flagged } = draft?.waiting.at(-1) ?? draft?.sent ?? this.#saved.get(id) ?? {};
    return segments && { segments, done: Boolean(done), flagged: Boolean(flagged) };
  }

  /** The epoch's labels, unsent changes included. @param {string} id @returns {Promise<Content>} */
  async read(id) {
    if (!this.#newest(id)) {
      const saved = await api("GET", `${this.#path}/${id}/annotation/`);
      if (!this.#saved.has(id)) this.#saved.set(id, saved);
    }
    return /** @type {Content} */ (this.#newest(id));
  }

  /** @param {string} id An epoch that has been read. @param {Content} content @param {number} activeSeconds */
  write(id, content, activeSeconds) {
    const draft = this.#drafts.get(id) ?? {
      revision: this.#saved.get(id)?.revision ?? 0,
      waiting: [],
      sent: null,
      active_s: 0,
    };
    draft.waiting = [content];
    draft.active_s += activeSeconds;
    this.#drafts.set(id, draft);
    this.#store(id);
    this.#send(id);
  }

  /** Resolves once the epoch, or every epoch, is on the server. @param {string} [id] */
  async settled(id) {
    await (id ? this.#sending.get(id) : Promise.all(this.#sending.values()));
  }

  /** @param {string} id */
  #store(id) {
    const [key, draft] = [`${this.#prefix}${id}:${this.#tab}`, this.#drafts.get(id)];
    try {
      if (draft) localStorage.setItem(key, JSON.stringify(draft));
      else localStorage.removeItem(key);
    } catch {
      // Storage is full. The draft is still in memory, and the page warns before it is closed.
    }
    const [problem] = this.#problems.values();
    const signedOut = problem instanceof ApiError && [401, 403].includes(problem.status);
    const message =
      problem instanceof ApiError && problem.status === 404 ? NOT_YOURS : problem ? messageOf(problem) : "";
    this.#listener.onState({ unsaved: this.unsaved, problem: message, signedOut });
  }

  /** @param {string} id */
  #send(id) {
    if (!this.#sending.has(id)) this.#sending.set(id, this.#deliver(id));
  }

  /** @param {string} id */
  async #deliver(id) {
    const draft = /** @type {Draft} */ (this.#drafts.get(id));
    while (draft.sent || draft.waiting.length) {
      if (!draft.sent) {
        const content = /** @type {Content} */ (draft.waiting.shift());
        draft.sent = { ...content, revision: draft.revision, active_s: Math.min(draft.active_s, 86400) };
        draft.active_s = 0;
        this.#store(id);
      }
      try {
        const saved = await api("PUT", `${this.#path}/${id}/annotation/`, draft.sent);
        this.#saved.set(id, saved);
        [draft.revision, draft.sent] = [saved.revision, null];
        this.#problems.delete(id);
      } catch (error) {
        this.#problems.set(id, error);
        this.#store(id);
        const status = error instanceof ApiError ? error.status : 0;
        if (status === 400 && draft.waiting.length) draft.sent = null;
        else if (status !== 409 || !(await this.#reconcile(id, draft)))
          await new Promise((resume) => setTimeout(resume, RETRY_MS));
      }
    }
    this.#drafts.delete(id);
    this.#sending.delete(id);
    this.#store(id);
  }

  /** Asks whose labels should count. Even if they are the other's, this tab's become a revision first. @param {string} id @param {Draft} draft */
  async #reconcile(id, draft) {
    /** @type {Saved | null} */
    const theirs = await api("GET", `${this.#path}/${id}/annotation/`).catch(() => null);
    if (!theirs || theirs.revision === draft.revision) return false; // Not a conflict: the round is closed, say.
    const keepMine = await this.#listener.preferMine(id, /** @type {Content} */ (this.#newest(id)), theirs);
    const mine = /** @type {Content} */ (this.#newest(id));
    const other = { segments: theirs.segments, done: theirs.done, flagged: theirs.flagged };
    Object.assign(draft, { revision: theirs.revision, sent: null, waiting: keepMine ? [mine] : [mine, other] });
    if (!keepMine) this.#listener.onReplaced(id, other);
    return true;
  }
}
