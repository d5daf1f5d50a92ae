// Requests to the server. All URLs are relative, so the page works under any path prefix.

import { choices } from "./route.js";

/** What the server has refused, or could not do. */
class Problem extends Error {
  constructor(message, status, body = {}) {
    super(message);
    Object.assign(this, { status, body });
  }
}

/** The successful response, or a `Problem`. */
export async function request(path, parameters = {}, { method = "GET", signal } = {}) {
  const fields = new URLSearchParams(Object.entries(parameters).filter(([, v]) => v != null));
  // `fetch` refuses a URL with a password, which one relative to the document could inherit.
  const url = new URL(path, location.origin + location.pathname);
  const options = { method, signal, headers: { Accept: "application/problem+json, */*" } };
  if (method === "GET") url.search = fields;
  else options.body = fields;
  const response = await fetch(url, options).catch((error) => {
    throw signal?.aborted ? error : new Problem("the server cannot be reached");
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Problem(body.detail ?? `the server answered ${response.status}`, response.status, body);
}

/** An answer of the API, under the reader's choice of names and view. */
export async function api(route, parameters = {}, signal = undefined) {
  const method = parameters.query || parameters.expression || parameters.axiom ? "POST" : "GET";
  const all = { ...choices(), ...parameters };
  return (await request(`api/${route}`, all, { method, signal })).json();
}
