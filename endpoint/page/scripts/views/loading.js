// The server's progress while it starts.

import { request } from "../api.js";
import { h, put, setAttribute } from "../dom.js";
import { pause } from "../waiting.js";

const POLL_MILLISECONDS = 400;
const PHASES = {
  read: "Reading the ontology",
  store: "Writing the store",
  clauses: "Preparing the axioms",
  saturate: "Deriving the plain consequences",
  tableau: "Building models",
};

export async function untilReady(main) {
  const heading = h("h1", {}, "Loading");
  const bar = h("progress", { "aria-label": "Loading" });
  const detail = h("p", { class: "muted" });
  put(main, h("div", { class: "loading" }, h("div", { role: "status" }, heading), bar, detail));
  for (;;) {
    const refusal = await request("health").then(
      () => null,
      (error) => error,
    );
    if (!refusal) break;
    if (refusal.body.status !== "starting") throw refusal;
    const { phase, done, total, seconds } = refusal.body;
    heading.textContent = PHASES[phase] ?? "Starting";
    setAttribute(bar, "value", total ? done / total : null);
    const steps = total ? `${done.toLocaleString("en")} of ${total.toLocaleString("en")} · ` : "";
    detail.textContent = `${steps}${Math.round(seconds)} s`;
    await pause(POLL_MILLISECONDS);
  }
  heading.textContent = "Loading";
  bar.removeAttribute("value");
}
