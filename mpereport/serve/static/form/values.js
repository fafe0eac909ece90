// Finds values in a spec, and their fields in the server's description of it.

import { setup } from "../common/api.js";

// An item of these lists may be a bare text, which stands for this key.
const BARE_KEYS = new Map([
  ["transmitters", "table"],
  ["configurations", "name"],
]);

export function fieldAt(path) {
  const names = path.filter((step) => typeof step === "string");
  return names.reduce((outer, name) => outer?.fields.find((field) => field.name === name), setup);
}

// A list of one item may be written without its brackets.
export function valueAt({ values }, path) {
  const inner = (value, step, depth) => {
    if (typeof step === "number") {
      const item = listOf(value)[step];
      return depth === 1 ? inFull(item, path[0]) : item;
    }
    return isMapping(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  };
  return path.reduce(inner, values);
}

// Gives the items of a top-level list, each with its keys.
export function itemsOf(draft, key) {
  return listOf(valueAt(draft, [key])).map((item) => inFull(item, key));
}

// Puts an edit first that writes bare items in full, if this one would go inside such an item.
export function withBareItemsInFull(draft, edit) {
  const [key, index, inner] = edit.path;
  const isBare = inner && BARE_KEYS.has(key) && typeof listOf(valueAt(draft, [key]))[index] === "string";
  return isBare ? [{ path: [key], value: itemsOf(draft, key) }, edit] : [edit];
}

function inFull(item, key) {
  return typeof item === "string" && BARE_KEYS.has(key) ? { [BARE_KEYS.get(key)]: item } : item;
}

// Gives the values as they will be once the server has made the edit.
export function applied(value, edit) {
  if (!edit.path.length) {
    return edit.value;
  }
  const [step, ...path] = edit.path;
  if (typeof step === "string") {
    const entries = isMapping(value) ? value : {};
    return { ...entries, [step]: applied(entries[step], { ...edit, path }) };
  }
  const items = [...listOf(value)];
  if (!path.length && edit.action === "remove") {
    items.splice(step, 1);
  } else if (!path.length && edit.action === "insert") {
    items.splice(step, 0, edit.value ?? null);
  } else {
    items[step] = applied(items[step], { ...edit, path });
  }
  return items;
}

// Compares names as the library does.
export function isSameName(one, other) {
  const bare = (name) => name.trim().toLowerCase();
  return typeof one === "string" && typeof other === "string" && bare(one) === bare(other);
}

export function listOf(value) {
  if (Array.isArray(value)) {
    return value;
  }
  return value ? [value] : [];
}

export function isMapping(value) {
  return Boolean(value) && typeof value === "object" && !Array.isArray(value);
}

// Writes a path as the library's messages do, where the first item is [1].
export function keyOf(path) {
  return path
    .map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${step}`))
    .join("")
    .slice(1);
}

// Gives the name in the folder of a file that `owner` names.
export function inFolder(owner, path) {
  const parts = owner.name.split("/").slice(0, -1);
  for (const part of path.trim().split(/[/\\]/)) {
    if (part === ".." && parts.length && parts.at(-1) !== "..") {
      parts.pop();
    } else if (part !== ".") {
      parts.push(part);
    }
  }
  return parts.join("/");
}

// Gives the path from a spec or a lab file to a file of the folder.
export function pathFrom(owner, file) {
  const [from, to] = [owner.name.split("/").slice(0, -1), file.split("/")];
  while (from.length && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  return [...from.map(() => ".."), ...to].join("/");
}
