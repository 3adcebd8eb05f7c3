// The ways back to an earlier game: Undo and Redo, and the browser's own history.

import { toLink } from "./link.js";

const RETRY_MILLISECONDS = 1000;

export const stacks = { undo: [], redo: [] };
let retry;

export function remember(game) {
  stacks.undo.push(game);
  stacks.redo.length = 0;
}

// The game that "undo" or "redo" leads to from this one, if there is any.
export function travel(way, game) {
  if (stacks[way].length) stacks[way === "undo" ? "redo" : "undo"].push(game);
  return stacks[way].pop();
}

// "undo" or "redo", if the key asks for one. A text field keeps its own.
export function wayOfKey({ key, code, ctrlKey, metaKey, shiftKey, altKey, target }) {
  if (!(ctrlKey || metaKey) || altKey || target.matches("form input")) return undefined;
  // On a keyboard with another alphabet, the key's place decides.
  const letter = (/^[ -~]$/.test(key) ? key : code.replace("Key", "")).toLowerCase();
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return letter === "y" && ctrlKey ? "redo" : undefined;
}

export const linkInAddress = () => location.hash.slice(1);

// With `asNewEntry`, Back returns to the address that this replaces. False if no link holds it.
export function showInAddress(game, asNewEntry) {
  clearTimeout(retry);
  const link = toLink(game);
  if (link !== linkInAddress()) {
    try {
      history[asNewEntry ? "pushState" : "replaceState"](null, "", `#${link}`);
    } catch {
      // After many quick changes, some browsers refuse the next, and others ignore it.
    }
  }
  const again = () => showInAddress(game, asNewEntry);
  if (link !== linkInAddress()) retry = setTimeout(again, RETRY_MILLISECONDS);
  return link !== "";
}
