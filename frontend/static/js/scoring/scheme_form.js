/** The rows of the form that defines a label scheme. */
import { byId } from "../core/dom.js";

const rows = byId("scheme-labels");

function renumber() {
  [...rows.children].forEach((row, index) => {
    for (const field of row.querySelectorAll("[name]")) {
      field.setAttribute("name", `labels.${index}.${field.getAttribute("name")?.split(".").pop()}`);
    }
  });
}

function addRow() {
  rows.append(byId("scheme-label", HTMLTemplateElement).content.cloneNode(true));
  const row = rows.lastElementChild;
  row?.querySelector("button")?.addEventListener("click", () => {
    row.remove();
    renumber();
  });
  renumber();
}

byId("another-label").addEventListener("click", addRow);
addRow();
addRow();
