/** The workbench's questions: a segment's details, and which of two versions should count. */
import { byId } from "../core/dom.js";
import { laneRow } from "../signals/lanes.js";
import { endOf, layers } from "./segments.js";

/** @import { Scheme, Segment } from "./segments.js" */

/** Resolves with the value of the button that closed it. @param {string} id @returns {Promise<string>} */
export function ask(id) {
  const dialog = byId(id, HTMLDialogElement);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/** @param {Scheme} scheme @param {Segment} segment @returns {Promise<Pick<Segment, "comment" | "attributes"> | null>} */
export async function askDetails(scheme, segment) {
  const { elements } = byId("details-form", HTMLFormElement);
  const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (elements.namedItem(name));
  field("comment").value = segment.comment ?? "";
  for (const { name } of scheme.attributes) field(name).value = segment.attributes?.[name] ?? "";
  if ((await ask("details")) !== "keep") return null;
  const given = scheme.attributes.map(({ name }) => [name, field(name).value]).filter(([, value]) => value);
  return { comment: field("comment").value, attributes: Object.fromEntries(given) };
}

/** A track, in several rows if its labels overlap. @param {string} name @param {Segment[]} segments @param {[number, number]} range @param {Record<string, string>} colours */
export function trackRows(name, segments, range, colours) {
  return layers(segments).map((layer, number) => laneRow(number ? "" : name, layer, range, colours));
}

let turn = Promise.resolve(true);

/** One question at a time, and Escape is no answer. @param {Segment[]} mine @param {Segment[]} theirs @param {Record<string, string>} colours */
export function askWhichVersion(mine, theirs, colours) {
  return (turn = turn.then(async () => {
    /** @type {[number, number]} */
    const range = [0, Math.max(1, ...[...mine, ...theirs].map(endOf))];
    byId("versions").replaceChildren(
      ...trackRows("This tab", mine, range, colours),
      ...trackRows("The other", theirs, range, colours),
    );
    let answer = "";
    while (!answer) answer = await ask("conflict");
    return answer === "mine";
  }));
}
