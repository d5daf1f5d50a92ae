// The DL query box: a class expression, and where it stands in the hierarchy.

import { api } from "../api.js";
import { h, put } from "../dom.js";
import { go, href } from "../route.js";
import { fill } from "../waiting.js";
import { completions } from "../widgets/completions.js";
import { facts, row } from "../widgets/lists.js";
import { suggest } from "../widgets/suggestions.js";

const input = h("input", {
  id: "expression",
  type: "text",
  "aria-label": "Class expression",
  placeholder: "A and 'has part' some B",
  oninput: () => input.removeAttribute("aria-invalid"),
});
const direct = h("input", { type: "checkbox", onchange: run });
const results = h("div");
const element = h(
  "article",
  {},
  h("h1", {}, "DL query"),
  h("p", { class: "muted" }, "A class expression in Manchester syntax. Tab completes a name."),
  h(
    "form",
    { class: "dl", onsubmit: run },
    h("div", { class: "field" }, input),
    h("button", { class: "primary" }, "Run"),
    h("label", {}, direct, "Only direct subclasses and superclasses"),
  ),
  results,
);
suggest(input, { options: (signal) => completions(input, signal) });
let asked;

function run(event) {
  event.preventDefault();
  go(href("dl", { expression: input.value.trim() || null, direct: direct.checked || null }));
}

export async function dlView({ expression, direct: isDirect }, signal) {
  if (expression && expression !== asked) input.value = expression;
  asked = expression;
  direct.checked = Boolean(isDirect);
  if (expression) fill(results, () => answer(expression, isDirect, signal), signal);
  else put(results).removeAttribute("aria-busy");
  return element;
}

async function answer(expression, isDirect, signal) {
  const subject = { expression, view: "inferred" };
  // One question goes ahead of the rest, so that a mistake is reported once.
  await api("related", { ...subject, relation: "equivalents", limit: 0 }, signal).catch(point);
  const relations = [
    ["Equivalent to", "equivalents"],
    ["Superclasses", isDirect ? "parents" : "ancestors"],
    ["Subclasses", isDirect ? "children" : "descendants"],
    ["Instances", "instances"],
  ];
  return h(
    "div",
    { class: "sheet" },
    relations.map(([label, relation]) => {
      const list = h("div");
      const none = h("span", { class: "muted" }, "None");
      fill(list, async () => (await facts({ ...subject, relation }, signal)) ?? none, signal);
      return row(label, list);
    }),
  );
}

function point(error) {
  const column = error.body?.column;
  if (column) {
    input.setAttribute("aria-invalid", true);
    input.setSelectionRange(column - 1, column - 1);
  }
  throw error;
}
