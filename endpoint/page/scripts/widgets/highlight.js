// The kinds of the words of a SPARQL query.

const PATTERNS = {
  comment: /#.*/,
  literal: /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|@[\w-]+|\d[\d.]*\b/,
  iri: /<[^<>"{}|^`\\\s]*>|[\p{L}\p{N}_-]*:(?:[\p{L}\p{N}_:%-]|\\.|\.(?=[\p{L}\p{N}_]))*/u,
  variable: /[?$][\p{L}\p{N}_]+/u,
  // Every bare word of SPARQL is a keyword.
  keyword: /[\p{L}_][\p{L}\p{N}_]*/u,
  plain: /[^\S\n]+|[^]/,
};
const KINDS = Object.keys(PATTERNS);
const TOKEN = new RegExp(
  Object.values(PATTERNS)
    .map(({ source }) => `(${source})`)
    .join("|"),
  "gu",
);

/** For each line, its pieces as `{text, kind}`. */
export function highlighted(query) {
  const lines = [[]];
  for (const [whole, ...groups] of query.matchAll(TOKEN)) {
    const kind = KINDS[groups.findIndex((group) => group !== undefined)];
    whole.split("\n").forEach((text, i) => {
      if (i > 0) lines.push([]);
      if (text) lines.at(-1).push({ text, kind });
    });
  }
  return lines;
}
