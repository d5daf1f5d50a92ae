// Buttons that save a response as a file. They fetch it first, so an error is shown and not saved.

import { request } from "../api.js";
import { button, h } from "../dom.js";
import { fill } from "../waiting.js";

export const GRAPH_FORMATS = [
  ["Turtle", "ttl"],
  ["RDF/XML", "rdf"],
  ["N-Triples", "nt"],
  ["JSON-LD", "jsonld"],
];
// There is no TSV, since it cannot keep a spreadsheet from taking a cell for a formula.
export const TABLE_FORMATS = [
  ["CSV", "csv"],
  ["JSON", "json"],
  ["XML", "xml"],
];

const KEPT_MILLISECONDS = 60_000;

export function downloads(name, formats, path, parameters, method = "GET") {
  const status = h("div");

  async function save(format) {
    const response = await request(path, { ...parameters, format, spreadsheet: true }, { method });
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: `${name}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
  }

  const buttons = formats.map(([label, format]) =>
    button(label, () => fill(status, () => save(format)), { "aria-label": `Download ${label}` }),
  );
  return h("div", { class: "downloads" }, buttons, status);
}
