// The panel of one entity.

import { api } from "../api.js";
import { button, classes, h } from "../dom.js";
import { choices } from "../route.js";
import { ontology } from "../state.js";
import { KINDS, entityLink, icon, isUnsatisfiable, outsideLink } from "../terms.js";
import { briefly, fill } from "../waiting.js";
import { diagram } from "../widgets/diagram.js";
import { annotationRows, axioms, facts, row } from "../widgets/lists.js";

const IN_TREE = { equivalents: "Equivalent to", parents: "Parents", children: "Children" };
const OF_PROPERTY = { ...IN_TREE, disjoints: "Disjoint with", pairs: "Relates" };
const RELATIONS = {
  class: { ...IN_TREE, disjoints: "Disjoint with", instances: "Instances" },
  "object-property": OF_PROPERTY,
  "data-property": OF_PROPERTY,
  individual: { types: "Types", same: "Same as", values: "Values" },
};

/** Inferring disjointness takes a test for each other entity, so beyond these it waits for a click. */
const MOST_TESTED = 1000;
const SECONDS_TO_TEST = 2;

export async function entityView({ kind, iri }, signal) {
  const { entity, puns, deprecated, annotations } = await api("entity", { kind, iri }, signal);
  const subject = { kind: entity.kind, iri };
  const relations = RELATIONS[entity.kind] ?? {};
  const pending = [];
  const slot = (work) => {
    const element = h("div");
    pending.push(fill(element, () => work(element), signal));
    return element;
  };

  const picture =
    relations.parents && slot(async () => diagram(await api("diagram", subject, signal)));
  const stated = row(
    "Axioms",
    slot(() => axioms(subject, signal)),
  );
  const related = Object.entries(relations).map(([relation, label]) => {
    const parameters = { ...subject, relation };
    const work = relation === "disjoints" ? disjoints : facts;
    return row(
      label,
      slot((element) => work(parameters, signal, element)),
    );
  });
  const uses = row(
    "Used in",
    slot(() => axioms({ ...subject, uses: true }, signal)),
  );
  await briefly(pending);

  const unsatisfiable = isUnsatisfiable(entity);
  const marks = [KINDS[entity.kind], unsatisfiable && "unsatisfiable", deprecated && "deprecated"];
  const others = puns.map((pun) => h("li", {}, entityLink(pun, KINDS[pun.kind])));
  return h(
    "article",
    {},
    h("p", { class: "kind" }, icon(entity.kind), marks.filter(Boolean).join(" · ")),
    h("h1", { class: classes({ unsatisfiable }) }, entity.name),
    h("p", { class: "address" }, outsideLink(entity.iri)),
    picture,
    h(
      "div",
      { class: "sheet" },
      row("Also names", h("ul", {}, others)),
      annotationRows(annotations),
      stated,
    ),
    h("div", { class: "sheet" }, related),
    h("div", { class: "sheet" }, uses),
  );
}

async function disjoints(parameters, signal, element) {
  if (choices().view === "asserted") return facts(parameters, signal);
  if (ontology.summary.counts[parameters.kind] <= MOST_TESTED) {
    try {
      return await facts({ ...parameters, timeout: SECONDS_TO_TEST }, signal);
    } catch (error) {
      if (error.status !== 503) throw error;
    }
  }
  const all = async () =>
    (await facts(parameters, signal)) ?? h("span", { class: "muted" }, "Nothing");
  const infer = button("Find the inferred ones", () => fill(element, all, signal), {
    class: "more",
  });
  return [await facts({ ...parameters, view: "asserted" }, signal), infer];
}
