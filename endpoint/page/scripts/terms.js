// Terms and axioms of the API, as elements.

import { button, classes, h } from "./dom.js";
import { changed, entityHref, go } from "./route.js";
import { ontology } from "./state.js";

export const KINDS = {
  class: "Class",
  "object-property": "Object property",
  "data-property": "Data property",
  individual: "Individual",
  "annotation-property": "Annotation property",
  datatype: "Datatype",
};

export const NOTHING = "http://www.w3.org/2002/07/owl#Nothing";
const XSD = "http://www.w3.org/2001/XMLSchema#";

export function isUnsatisfiable({ kind, iri }) {
  return kind === "class" && (iri === NOTHING || ontology.unsatisfiable.has(iri));
}

/** The sign of a kind. A defined class has bars in it, as in Protégé. */
export function icon(kind, { defined = false } = {}) {
  return h("span", { class: classes({ icon: true, [kind]: true, defined }), "aria-hidden": true });
}

export function entityLink(entity, text = entity.name) {
  const style = classes({ name: true, unsatisfiable: isUnsatisfiable(entity) });
  return h("a", { class: style, href: entityHref(entity), title: entity.iri }, text);
}

/** Only an http or https IRI leads outside. Any other stays text. */
export function outsideLink(iri, text = iri) {
  if (!/^https?:\/\//i.test(iri)) return h("span", { class: "name", title: iri }, text);
  const attributes = { href: iri, title: iri, target: "_blank", rel: "noopener noreferrer" };
  return h("a", { class: "name outside", ...attributes }, text);
}

export function prefixed(iri) {
  const forms = Object.entries(ontology.summary.prefixes)
    .filter(([, namespace]) => iri.startsWith(namespace))
    .map(([prefix, namespace]) => [prefix, iri.slice(namespace.length)])
    .filter(([, local]) => /^[\p{L}\p{N}_.-]+$/u.test(local))
    .sort((a, b) => a[1].length - b[1].length || a[0].length - b[0].length);
  return forms[0]?.join(":");
}

export function term(value) {
  const { kind, name, iri, language, datatype } = value;
  if (kind in KINDS) return entityLink(value);
  if (kind === "iri") return outsideLink(iri, name === iri ? prefixed(iri) : name);
  if (kind === "anonymous") return h("span", { class: "name muted" }, name);
  if (datatype === `${XSD}anyURI`) return outsideLink(name);
  const tag = language || (datatype !== `${XSD}string` && (prefixed(datatype) ?? datatype));
  return [h("span", { class: "text" }, name), tag && [" ", h("span", { class: "tag" }, tag)]];
}

/** A document by its file's name, with the whole path on hover. */
export function documentName(path) {
  return h("span", { class: "name", title: path }, path.split(/[\\/]/).findLast(Boolean));
}

/** Manchester syntax, with every name a link. */
export function manchester(tokens) {
  const parts = tokens.map(({ text, kind, entity }) =>
    entity ? entityLink(entity, text) : h("span", { class: kind }, text),
  );
  return h("span", { class: "manchester" }, parts);
}

/** Opens the justification of an axiom or, with "", of all that is unsatisfiable. */
export function whyButton(axiom, label = "Why?") {
  return button(label, () => go(changed({ why: axiom })), { class: "why" });
}
