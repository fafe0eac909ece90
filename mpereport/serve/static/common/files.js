// Takes files from the user, and gives files back.

import { postFile, Refusal, setup } from "./api.js";
import { element } from "./dom.js";
import { showNotice } from "./notices.js";

const MEGABYTE = 2 ** 20;

// Gives the chosen file, or null.
export function chooseFile(suffixes) {
  const input = element("input", { type: "file", accept: suffixes.join(",") });
  return new Promise((resolve) => {
    input.onchange = () => resolve(input.files[0]);
    input.oncancel = () => resolve(null);
    input.click();
  });
}

// Says whether a file is a table, a logo, a spec or a Word template.
export function kindOf(file) {
  return Object.keys(setup.suffixes).find((kind) => setup.suffixes[kind].includes(suffixOf(file)));
}

// The server checks the size too, but a browser that is still sending does not show its answer.
export async function sendFile(route, file, query = {}, most = setup.most_bytes[suffixOf(file)]) {
  if (file.size > most) {
    throw new Refusal(`${file.name} is larger than ${most / MEGABYTE} MB, the most that is read.`);
  }
  const content = await file.arrayBuffer().catch(() => {
    throw new Refusal(`${file.name} cannot be read. Close it in the other program, and try again.`);
  });
  return postFile(route, { name: file.name, ...query }, content);
}

export function bytesOf(answer) {
  return Uint8Array.from(atob(answer.content), (character) => character.charCodeAt(0));
}

export function download(answer) {
  downloadAs(answer.name, bytesOf(answer));
  answer.notes.forEach(showNotice);
}

export function downloadAs(name, content) {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

function suffixOf(file) {
  return file.name.slice(file.name.lastIndexOf(".")).toLowerCase();
}
