/**
 * Sends forms to the API, so that a page can do nothing that the API cannot.
 *
 * On the form: `data-api="POST sites/"`; `data-then`, where to go next, with `{id}` for the answer's id (default:
 * reload); `data-show` and `data-show-text`, to show a field of the answer instead; `data-confirm`, a question.
 * A field named `a.b` or `a.0.b` nests, one named `a[]` joins a list, and an empty one is left out. A form with a file field
 * goes as multipart. `data-when="name=x|y"` shows an element, and sends its fields, only while `name` has such a value.
 */
import { api, messageOf } from "./api.js";
import { element } from "./dom.js";
import { refresh } from "./live.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** @param {ParentNode} parent @returns {Field[]} */
function fieldsIn(parent) {
  return /** @type {Field[]} */ ([...parent.querySelectorAll("input[name], select[name], textarea[name]")]);
}

/** @param {Field} field @returns {unknown} */
function valueOf(field) {
  if (field instanceof HTMLInputElement && ["checkbox", "radio"].includes(field.type)) {
    if (!field.hasAttribute("value")) return field.checked;
    if (!field.checked) return undefined;
  }
  if (field.value === "") return undefined;
  return field.type === "number" || "number" in field.dataset ? Number(field.value) : field.value;
}

/** @param {HTMLFormElement} form */
export function bodyOf(form) {
  if (form.querySelector("input[type=file]")) return new FormData(form);
  /** @type {Record<string, any>} */
  const body = {};
  for (const field of fieldsIn(form).filter((one) => !one.disabled)) {
    const path = field.name.replace(/\[\]$/, "").split(".");
    const key = path.pop() ?? "";
    const parent = path.reduce(
      (object, name, depth) => (object[name] ??= /^\d+$/.test(path[depth + 1]) ? [] : {}),
      body,
    );
    const value = valueOf(field);
    if (field.name.endsWith("[]")) parent[key] = [...(parent[key] ?? []), ...(value === undefined ? [] : [value])];
    else if (value !== undefined) parent[key] = value;
  }
  return body;
}

export function applyConditions() {
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("form [data-when]"))) {
    const [name, values] = (part.dataset.when ?? "").split("=");
    const deciding = fieldsIn(part.closest("form") ?? document).find((field) => field.name === name);
    part.hidden = !values.split("|").includes(deciding?.value ?? "");
    for (const field of fieldsIn(part)) field.disabled = part.hidden;
  }
}

/** @param {HTMLFormElement} form */
export async function submit(form) {
  const { api: target = "", then, show, showText = "", confirm: question } = form.dataset;
  if (form.ariaBusy || (question && !confirm(question))) return;
  const output = form.querySelector("output") ?? form.appendChild(element("output"));
  const [method, path] = target.split(" ");
  form.ariaBusy = "true";
  try {
    const answer = await api(method, path, bodyOf(form));
    if (show && answer[show]) {
      output.className = "notice";
      output.replaceChildren(`${showText} `, element("code", {}, String(answer[show])));
      await refresh();
    } else if (then) location.assign(then.replace("{id}", answer?.id));
    else location.reload();
  } catch (error) {
    output.className = "error";
    output.textContent = messageOf(error);
  } finally {
    form.ariaBusy = null;
  }
}
