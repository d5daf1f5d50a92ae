// The address holds the whole view, as `#/page?name=value`, so links and Back just work.

import { ontology } from "./state.js";

export function current() {
  const [, page, query] = location.hash.match(/^#?\/?([^?]*)\??(.*)$/s);
  return { page, parameters: Object.fromEntries(new URLSearchParams(query)) };
}

/** The choices that hold on every page, as the API takes them. */
export function choices() {
  const { names = "en", view } = current().parameters;
  return { names, view: view === "asserted" || !ontology.canReason ? "asserted" : "inferred" };
}

/** The address of a page, with the reader's choices. */
export function href(page, parameters = {}) {
  const { names, view } = current().parameters;
  const given = Object.entries({ names, view, ...parameters });
  const query = new URLSearchParams(given.filter(([, value]) => value != null));
  return `#/${page}${query.size ? "?" : ""}${query}`;
}

export function entityHref({ kind, iri }) {
  return href("entity", { kind, iri });
}

/** The present address with other parameters. Null removes one. */
export function changed(changes) {
  const { page, parameters } = current();
  return href(page, { ...parameters, ...changes });
}

/** Go to an address. If it is the present one, show it afresh. */
export function go(address) {
  const again = address === location.hash;
  if (!again) history.pushState(null, "", address);
  dispatchEvent(new CustomEvent("hashchange", { detail: { again } }));
}
