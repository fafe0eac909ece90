// Sends requests to the server. Their addresses are relative to this file's, and so carry the token.

const API = new URL("../../api/", import.meta.url);
const STOPPED = "mpereport has stopped. Start it again.";

export class Refusal extends Error {
  constructor(message, status, details) {
    super(message);
    this.name = "Refusal";
    this.isConflict = status === 409;
    this.isUnanswered = status === 0;
    this.details = details;
  }
}

export function get(route, query = {}) {
  return send(route, query, {});
}

export function post(route, data, query = {}) {
  return send(route, query, { method: "POST", body: JSON.stringify(data) });
}

export function postFile(route, query, content) {
  return send(route, query, { method: "POST", body: content });
}

async function send(route, query, options) {
  const address = new URL(`${route}?${new URLSearchParams(query)}`, API);
  const response = await fetch(address, options).catch(() => null);
  if (!response) {
    throw new Refusal(STOPPED, 0);
  }
  if (!response.headers.get("Content-Type")?.includes("json")) {
    throw new Refusal(await response.text(), response.status);
  }
  const answer = await response.json();
  if (!response.ok) {
    throw new Refusal(answer.error, response.status, answer.details);
  }
  return answer;
}

// What the server says about the spec's keys, the rules and the folder.
export const setup = await get("setup");

let entries = [];

export async function readFolder() {
  entries = (await get("listing")).entries;
}

// Lists the folder's files of one kind, as they were when it was last read.
export function filesOfKind(kind) {
  return entries.filter((entry) => entry.kind === kind);
}
