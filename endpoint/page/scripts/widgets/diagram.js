// An entity between its ancestors, on the left, and its children.

import { classes, counted, h, svg } from "../dom.js";
import { entityHref } from "../route.js";
import { isUnsatisfiable } from "../terms.js";
import { arrange } from "./layers.js";

const [LINE, PADDING, GAP, SPACING] = [14, 8, 30, 7];
/** In letters. Children get more, since siblings tend to start alike and nothing follows them. */
const [ANCESTOR_WIDTH, CHILD_WIDTH] = [26, 40];
const FONT = "12px system-ui, sans-serif";

const ruler = document.createElement("canvas").getContext("2d");

/** The picture of an answer of `/api/diagram`. */
export function diagram({ nodes, links, more_children: more }) {
  const children = new Set(links.filter(({ parent }) => parent === 0).map(({ child }) => child));
  const boxes = nodes.map((node, i) => {
    const name = node.entities.map((entity) => entity.name).join(" ≡ ");
    return { node, name, label: wrapped(name, children.has(i) ? CHILD_WIDTH : ANCESTOR_WIDTH) };
  });
  const lines = links.map((link) => ({
    ...link,
    child: boxes[link.child],
    parent: boxes[link.parent],
  }));
  for (const child of boxes.filter(({ node }) => node.more_parents)) {
    lines.push({ child, parent: { label: ["…"] } });
  }
  const columns = arrange(boxes[0], lines);
  if (more) columns.at(-1).push({ label: [`and ${counted(more, "other")}`] });
  const picture = svg(
    "svg",
    { ...place(columns), role: "group", "aria-label": "Ancestors and children" },
    lines.map(curve),
    columns.flat().map((box) => box.label && drawn(box, box === boxes[0])),
  );
  picture.style.font = FONT;
  return h("div", { class: "diagram" }, picture);
}

/** At most two lines: the beginning of the name, and its end. */
function wrapped(name, width) {
  const letters = [...name];
  if (letters.length <= width) return [name];
  const space = letters.lastIndexOf(" ", width);
  const [first, rest] = [letters.splice(0, space > 0 ? space : width), letters.join("").trim()];
  const second = letters.length > width + 1 ? `…${letters.slice(1 - width).join("")}` : rest;
  return [first.join(""), second];
}

function place(columns) {
  ruler.font = FONT;
  const pitch = ({ label = [] }) => Math.max(label.length, 1) * LINE + PADDING + SPACING;
  const total = (column) => column.reduce((sum, box) => sum + pitch(box), 0);
  const height = Math.max(...columns.map(total));
  let x = 1;
  for (const column of columns) {
    const texts = column.flatMap(({ label = [] }) => label);
    const width =
      Math.ceil(Math.max(...texts.map((text) => ruler.measureText(text).width))) + 2 * PADDING;
    let top = (height - total(column)) / 2;
    for (const box of column) {
      Object.assign(box, { x, width, y: top + pitch(box) / 2, height: pitch(box) - SPACING });
      top += pitch(box);
    }
    x += width + GAP;
  }
  return { width: x - GAP + 1, height };
}

function curve({ parent, child, bends, inferred }) {
  let path = `M${parent.x + parent.width} ${parent.y}`;
  let from = parent;
  for (const to of [...bends, child]) {
    const middle = to.x - GAP / 2;
    path += `C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
    if (to !== child) path += `h${to.width}`;
    from = to;
  }
  return svg("path", { d: path, class: classes({ inferred }) });
}

function drawn({ node, name, label, x, y, width, height }, selected) {
  const top = y - ((label.length - 1) * LINE) / 2;
  const text = label.map((line, i) => svg("text", { x: x + width / 2, y: top + i * LINE }, line));
  if (!node) return text;
  const unsatisfiable = node.unsatisfiable || node.entities.some(isUnsatisfiable);
  return svg(
    "a",
    { href: entityHref(node.entities[0]), class: classes({ selected, unsatisfiable }) },
    svg("title", {}, name),
    svg("rect", { x, y: y - height / 2, width, height, rx: 6 }),
    text,
  );
}
