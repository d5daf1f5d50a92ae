// A list of suggestions under an input: https://www.w3.org/WAI/ARIA/apg/patterns/combobox/

import { classes, h, put, setAttribute } from "../dom.js";
import { KINDS, icon, isUnsatisfiable } from "../terms.js";
import { latest, pause, problem } from "../waiting.js";

const TYPING_MILLISECONDS = 60;

/** A hit of `/api/search` as an option. */
export function hitOption({ entity, match, deprecated }, take) {
  const style = classes({ name: true, deprecated, unsatisfiable: isUnsatisfiable(entity) });
  const note = match.toLowerCase() === entity.name.toLowerCase() ? KINDS[entity.kind] : match;
  const name = h("span", { class: style }, entity.name);
  return { content: [icon(entity.kind), name, h("span", { class: "note" }, note)], take };
}

/**
 * `options(signal)` gives a list of `{content, take}`, or null for no list at all.
 * With `takesFirst`, Enter takes the first option if none is chosen; without, Tab does.
 */
export function suggest(input, { options, nothing, takesFirst }) {
  const list = h("div", {
    id: `${input.id}-options`,
    role: "listbox",
    "aria-label": "Suggestions",
  });
  const popup = h("div", { class: "suggestions", onmousedown: (event) => event.preventDefault() });
  const nextSignal = latest();
  let offered = [];
  let active = -1;
  let asking = Promise.resolve();

  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", i === index));
    setAttribute(input, "aria-activedescendant", list.children[index]?.id);
    list.children[index]?.scrollIntoView({ block: "nearest" });
  }

  function show(found, message) {
    offered = found;
    put(
      list,
      found.map(({ content }, i) =>
        h("div", { id: `${list.id}-${i}`, role: "option", onclick: () => take(i) }, content),
      ),
    );
    put(popup, list, message).hidden = !found.length && !message;
    input.setAttribute("aria-expanded", found.length > 0);
    activate(takesFirst && found.length ? 0 : -1);
  }

  function close() {
    nextSignal();
    show([]);
  }

  function take(index) {
    const option = offered[index];
    close();
    option?.take();
  }

  async function ask() {
    const signal = nextSignal();
    await pause(TYPING_MILLISECONDS);
    try {
      const found = await options(signal);
      const message = nothing && found?.length === 0 && h("p", { role: "status" }, nothing);
      if (!signal.aborted) show(found ?? [], message);
    } catch (error) {
      if (!signal.aborted) show([], problem(error));
    }
  }

  function press(event) {
    const { key } = event;
    if (event.isComposing) return;
    if (key === "Enter" && takesFirst) {
      // A quick typist is ahead of the list.
      asking.then(() => offered.length && take(active));
    } else if (key === "Enter" && active < 0) {
      return close();
    } else if (key === "Escape" && !popup.hidden) {
      close();
    } else if (!offered.length) {
      return;
    } else if (key === "Enter" || (key === "Tab" && !takesFirst && !event.shiftKey)) {
      take(Math.max(active, 0));
    } else if (key === "ArrowDown") {
      activate((active + 1) % offered.length);
    } else if (key === "ArrowUp") {
      activate((active < 1 ? offered.length : active) - 1);
    } else {
      return;
    }
    event.preventDefault();
  }

  const attributes = { role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id };
  for (const pair of Object.entries(attributes)) input.setAttribute(...pair);
  Object.assign(input, { autocomplete: "off", autocapitalize: "off", spellcheck: false });
  input.addEventListener("input", () => (asking = ask()));
  input.addEventListener("keydown", press);
  input.addEventListener("blur", close);
  input.after(popup);
  close();
}
