// A real text area, with its ink hidden, over a coloured copy of its text.

import { h, put } from "../dom.js";
import { highlighted } from "./highlight.js";

/** A longer text, as with pasted data, is left in one colour to keep typing quick. */
const MOST_COLOURED = 50_000;

export class Editor {
  #copy = h("div", { class: "copy", "aria-hidden": true });

  constructor(label) {
    const attributes = { "aria-label": label, spellcheck: false, autocapitalize: "off" };
    this.input = h("textarea", { ...attributes, oninput: () => this.#draw() });
    this.element = h("div", { class: "editor" }, h("div", {}, this.#copy, this.input));
  }

  get value() {
    return this.input.value;
  }

  set value(text) {
    this.input.value = text;
    this.#draw();
  }

  /** Mark a line until the next edit, and put the caret at the column. Both count from 1. */
  markError(line, column) {
    const lines = this.value.split("\n");
    const index = Math.min(line, lines.length) - 1;
    const before = [
      ...lines.slice(0, index),
      [...lines[index]].slice(0, (column ?? 1) - 1).join(""),
    ];
    const offset = before.join("\n").length;
    this.input.setSelectionRange(offset, offset);
    this.input.setAttribute("aria-invalid", true);
    this.#copy.children[index].classList.add("wrong");
    this.#copy.children[index].scrollIntoView({ block: "nearest" });
  }

  #draw() {
    const text = this.value;
    const piece = ({ text, kind }) => (kind === "plain" ? text : h("span", { class: kind }, text));
    const lines =
      text.length > MOST_COLOURED ? text.split("\n") : highlighted(text).map((l) => l.map(piece));
    put(
      this.#copy,
      lines.map((line) => h("div", { class: "line" }, line)),
    );
    this.input.removeAttribute("aria-invalid");
  }
}
