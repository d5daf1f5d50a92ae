// The keyboard of the ARIA tree pattern.

const TYPE_AHEAD_MILLISECONDS = 600;

let typed = "";
let typedAt = -Infinity;

const KEYS = {
  ArrowDown: (tree) => step(tree, 1),
  ArrowUp: (tree) => step(tree, -1),
  PageDown: (tree) => step(tree, tree.rowsOnScreen - 1),
  PageUp: (tree) => step(tree, 1 - tree.rowsOnScreen),
  Home: (tree) => step(tree, -Infinity),
  End: (tree) => step(tree, Infinity),
  ArrowRight: (tree, node) => (node.isOpen ? step(tree, 1) : tree.setOpen(node, true)),
  ArrowLeft: (tree, node) => (node.isOpen ? tree.setOpen(node, false) : tree.focus(node.parent)),
  Enter: (tree, node) => tree.onSelect(node.entities[0]),
  " ": (tree, node) => tree.onSelect(node.entities[0]),
  async "*"(tree, node) {
    const siblings = tree.model.rows.filter((row) => row.parent === node.parent && !row.leaf);
    for (const sibling of siblings) await tree.setOpen(sibling, true);
  },
};

export function moveByKey(tree, event) {
  const { key, timeStamp } = event;
  // The slash belongs to the search box.
  if (event.ctrlKey || event.metaKey || event.altKey || key === "/") return;
  if (timeStamp - typedAt > TYPE_AHEAD_MILLISECONDS) typed = "";
  if (Object.hasOwn(KEYS, key) && !(key === " " && typed)) {
    typed = "";
    KEYS[key](tree, tree.focused);
  } else if (key.length === 1) {
    [typed, typedAt] = [typed + key.toLowerCase(), timeStamp];
    typeAhead(tree);
  } else {
    return;
  }
  event.preventDefault();
}

function step(tree, rows) {
  const all = tree.model.rows;
  tree.focus(all[Math.max(0, Math.min(all.length - 1, tree.focused.index + rows))]);
}

function typeAhead(tree) {
  const { rows } = tree.model;
  const start = tree.focused.index + (typed.length === 1 ? 1 : 0);
  const onward = [...rows.slice(start), ...rows.slice(0, start)];
  tree.focus(onward.find((node) => node.entities[0].name.toLowerCase().startsWith(typed)));
}
