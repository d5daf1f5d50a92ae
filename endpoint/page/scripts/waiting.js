// Parts of the page that wait for an answer, and say so if none comes.

import { h, put } from "./dom.js";

export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Wait for quick work, so that a view appears at once and not piece by piece. */
export function briefly(promises, milliseconds = 250) {
  return Promise.race([Promise.allSettled(promises), pause(milliseconds)]);
}

export function problem(error) {
  return h(
    "p",
    { class: "error", role: "alert" },
    error.message.replace(/^./, (c) => c.toUpperCase()),
  );
}

/** Put what `work` gives into the element, or else its error. Meanwhile the element is busy. */
export async function fill(element, work, signal) {
  put(element).setAttribute("aria-busy", true);
  const content = await work().catch(problem);
  if (!signal?.aborted) put(element, content).removeAttribute("aria-busy");
}

/** A source of signals, of which each aborts the one before. */
export function latest() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
