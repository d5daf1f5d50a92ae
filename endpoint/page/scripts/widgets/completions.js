// What could finish the word at the caret of a Manchester expression.

import { api } from "../api.js";
import { h } from "../dom.js";
import { hitOption } from "./suggestions.js";

const KEYWORDS = [
  "and",
  "or",
  "not",
  "some",
  "only",
  "value",
  "min",
  "max",
  "exactly",
  "inverse",
  "Self",
];
const WORD =
  /"(?:[^"\\]|\\.)*"?|'(?<open>(?:[^'\\]|\\.)*)$|'(?:[^'\\]|\\.)*'|<[^<>\s]+>|(?<bare>[^\s()[\]{},"<>^]+)/g;

export async function completions(input, signal) {
  const caret = input.selectionStart;
  const last = [...input.value.slice(0, caret).matchAll(WORD)].at(-1);
  const { open, bare } = last?.groups ?? {};
  const text = open ?? bare;
  if (!text || last.index + last[0].length < caret || /^[\d.=+-]+$/.test(text)) return null;

  const insert = (word) => () => {
    // The rest of the word under the caret goes too.
    const rest = input.value
      .slice(caret)
      .match(open ? /^[^'()]*'(?![^\s)])|^/ : /^[^\s()[\]{},]*/)[0];
    const end = caret + rest.length;
    input.setRangeText(input.value[end] ? word : `${word} `, last.index, end, "end");
  };
  const keywords = KEYWORDS.filter((word) => bare && word.startsWith(bare)).map((word) => ({
    content: h("span", { class: "keyword" }, word),
    take: insert(word),
  }));
  const { hits } = await api("search", { text, limit: 12 }, signal);
  const names = hits.filter(({ entity }) => entity.kind !== "annotation-property");
  return [...keywords, ...names.map((hit) => hitOption(hit, insert(hit.spelling)))];
}
