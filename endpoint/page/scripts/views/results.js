// The answer to a query: a page of its table, its plan, and its downloads.

import { classes, counted, h } from "../dom.js";
import { changed } from "../route.js";
import { KINDS, prefixed, term } from "../terms.js";
import { GRAPH_FORMATS, TABLE_FORMATS, downloads } from "../widgets/downloads.js";

export const PAGE_ROWS = 50;

/** `found` is an answer of `/api/query` with the items of one page. */
export function results(found, question, page, milliseconds) {
  const isAsk = found.form === "ASK";
  const formats = isAsk || found.form === "SELECT" ? TABLE_FORMATS : GRAPH_FORMATS;
  const time =
    milliseconds < 1000
      ? `${Math.round(milliseconds)} ms`
      : `${(milliseconds / 1000).toFixed(1)} s`;
  const verdict = isAsk ? String(found.boolean) : counted(found.total, "row");
  return [
    h(
      "div",
      { class: "bar summary" },
      h(
        "p",
        { role: "status" },
        h("strong", {}, verdict),
        h("span", { class: "muted" }, ` in ${time} `),
        reasoning(found),
      ),
      downloads("results", formats, "sparql", question, "POST"),
    ),
    found.items?.length > 0 && table(found),
    found.total > PAGE_ROWS && pager(page, Math.ceil(found.total / PAGE_ROWS)),
    h("details", { class: "plan" }, h("summary", {}, "Plan"), h("ul", {}, step(found.plan))),
  ];
}

function reasoning({ inferred }) {
  if (inferred === null)
    return h("span", { class: "muted" }, "(which rows need reasoning is unknown)");
  const text =
    inferred === true ? "needs reasoning" : `${counted(inferred, "needs", "need")} reasoning`;
  return inferred > 0 && h("span", { class: "badge" }, text);
}

function table({ variables, items }) {
  const isMarked = items.some(({ inferred }) => inferred);
  const head = h(
    "tr",
    {},
    variables.map((name) => h("th", { scope: "col" }, name)),
    isMarked && h("th", { scope: "col", class: "mark", "aria-label": "Needs reasoning" }),
  );
  const rows = items.map(({ terms, inferred }) =>
    h(
      "tr",
      { class: classes({ inferred }) },
      terms.map((value) => h("td", {}, value && cell(value))),
      isMarked && h("td", { class: "mark" }, inferred && h("span", { class: "badge" }, "inferred")),
    ),
  );
  return h("div", { class: "table" }, h("table", {}, h("thead", {}, head), h("tbody", {}, rows)));
}

/** The next query will need the name that SPARQL knows, so that stands beside the label. */
function cell(value) {
  const short = value.kind in KINDS && prefixed(value.iri);
  const isNew = short && short !== value.name && !short.endsWith(`:${value.name}`);
  return [term(value), isNew && [" ", h("small", { class: "muted" }, short)]];
}

function pager(page, pages) {
  const link = (label, to) => {
    const isPossible = to !== page && to >= 1 && to <= pages;
    return h("a", { class: "button", href: isPossible ? changed({ page: to }) : null }, label);
  };
  const place = h("span", {}, `Page ${page.toLocaleString("en")} of ${pages.toLocaleString("en")}`);
  const links = [
    link("First", 1),
    link("Previous", page - 1),
    place,
    link("Next", page + 1),
    link("Last", pages),
  ];
  return h("nav", { class: "pager", "aria-label": "Pages" }, links);
}

function step({ label, counts, steps }) {
  const figures = Object.entries(counts).map(
    ([name, count]) => `${name}: ${count.toLocaleString("en")}`,
  );
  const inner = steps.length > 0 && h("ul", {}, steps.map(step));
  return h(
    "li",
    {},
    h("code", {}, label),
    " ",
    h("small", { class: "muted" }, figures.join(", ")),
    inner,
  );
}
