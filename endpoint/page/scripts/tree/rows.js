// The element of one node.

import { classes, h, setAttribute } from "../dom.js";
import { icon, isUnsatisfiable } from "../terms.js";

export function makeRow(node) {
  const names = node.entities.map(({ iri, name }, i) => [
    i > 0 && h("span", { class: "muted" }, " ≡ "),
    h("span", { class: "name", title: iri, "data-member": i }, name),
  ]);
  const attributes = {
    role: "treeitem",
    "aria-level": node.level,
    "aria-posinset": node.position,
    "aria-setsize": node.siblings,
  };
  const twisty = h("span", { class: "twisty", "aria-hidden": true });
  const row = h("div", attributes, twisty, icon(node.entities[0].kind, node), h("span", {}, names));
  row.style.setProperty("--level", node.level - 1);
  return row;
}

export function updateRow(row, node, { isSelected, isFocused }) {
  const { inferred, deprecated } = node;
  const unsatisfiable = node.unsatisfiable || node.entities.some(isUnsatisfiable);
  const marks = classes({ inferred, unsatisfiable, deprecated });
  row.className = marks;
  row.tabIndex = isFocused ? 0 : -1;
  row.style.setProperty("--index", node.index);
  setAttribute(row, "aria-description", marks || null);
  setAttribute(row, "aria-selected", isSelected);
  setAttribute(row, "aria-expanded", node.leaf ? null : Boolean(node.isOpen));
}
