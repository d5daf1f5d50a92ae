// Starts the page, and shows whatever the address says.

import { api } from "./api.js";
import { h, put } from "./dom.js";
import { showHeader, startHeader } from "./header.js";
import { choices, current, href } from "./route.js";
import { ontology } from "./state.js";
import { startTheme } from "./theme.js";
import { showSidebar, startSidebar } from "./tree/sidebar.js";
import { dlView } from "./views/dl.js";
import { entityView } from "./views/entity.js";
import { untilReady } from "./views/loading.js";
import { overview } from "./views/overview.js";
import { sparqlView } from "./views/sparql.js";
import { showWhy } from "./views/why.js";
import { briefly, latest, problem } from "./waiting.js";

/** Each takes the parameters, a signal, and whether to ask again; it gives an element with an h1. */
const VIEWS = new Map([
  ["", overview],
  ["entity", entityView],
  ["dl", dlView],
  ["sparql", sparqlView],
]);

const main = document.querySelector("main");
const nextSignal = latest();
let shown;

function show(event) {
  const {
    page,
    parameters: { why, tree, ...parameters },
  } = current();
  const again = Boolean(event?.detail?.again);
  const key = JSON.stringify([page, Object.entries(parameters).sort(), choices()]);
  document.body.dataset.page = page;
  showHeader(page);
  showSidebar(page === "entity" ? parameters : {}, tree);
  showWhy(why);
  if (key !== shown || again) showView(VIEWS.get(page) ?? unknown, parameters, again);
  shown = key;
}

async function showView(view, parameters, again) {
  const signal = nextSignal();
  main.setAttribute("aria-busy", true);
  const element = await view(parameters, signal, again).catch(problem);
  if (signal.aborted) return;
  main.removeAttribute("aria-busy");
  if (element !== main.firstChild) {
    // The link that led here is about to go, and would take the keyboard's place with it.
    const hadFocus = main.contains(document.activeElement);
    put(main, element).scrollTo(0, 0);
    if (hadFocus) main.focus({ preventScroll: true });
  }
  const titles = [element.querySelector("h1")?.textContent, ontology.summary.title, "Eremite"];
  document.title = [...new Set(titles)].filter(Boolean).join(" · ");
}

async function unknown() {
  throw new Error("there is no such page");
}

/** Falls back to what is asserted where there is nothing to infer with. */
async function followReasoning() {
  let reason;
  try {
    const { consistent, unsatisfiable } = await ontology.consistency;
    ontology.unsatisfiable = new Set(unsatisfiable.map(({ iri }) => iri));
    if (consistent) return;
    reason = ["The ontology is inconsistent. ", h("a", { href: href("") }, "See why"), "."];
  } catch (error) {
    reason = `There is no reasoning: ${error.message.split("\n")[0]}.`;
  }
  ontology.canReason = false;
  put(document.getElementById("notice"), reason, " Only what is asserted is shown.").hidden = false;
}

async function start() {
  startTheme();
  await untilReady(main);
  ontology.consistency = api("consistency");
  const reasoning = followReasoning();
  ontology.summary = await api("ontology");
  await briefly([reasoning], 1000);
  startHeader();
  startSidebar();
  addEventListener("hashchange", show);
  show();
  reasoning.then(show);
}

start().catch((error) => put(main, problem(error)));
