/** Finding and making elements. Text always goes in as text. */

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!found || (type && !(found instanceof type))) throw new Error(`The page has no #${id}.`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** What the template put in a `json_script`. @param {string} id @returns {any} */
export function pageData(id) {
  return JSON.parse(byId(id).textContent ?? "null");
}

/** Whether a key press is meant for a field or a dialog, and not for the page's shortcuts. @param {KeyboardEvent} event */
export function isTyping(event) {
  return event.target instanceof Element && Boolean(event.target.closest("input, select, textarea, dialog"));
}
