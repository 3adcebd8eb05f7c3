// A game as the part of an address after the #: JSON, in base64url. Anyone may have written it.

const VERSION = 1;
const SEATS = ["seller", "adversary", "editor"];
// Ten times what the densest graph needs, which leaves the rest for its labels.
const MOST_CHARACTERS = 100_000;
const LONGEST_NAME = 300;

// Returns "" for a game that no link can hold.
export function toLink({ name, graph, pi, sigma, seat, challenge }) {
  const { buyers, items, edges } = graph;
  const places = (chosen, labels) => chosen.map((label) => labels.indexOf(label));
  const wanted = (buyer) => edges.filter((edge) => edge[0] === buyer).map((edge) => edge[1]);
  const text = JSON.stringify({
    version: VERSION,
    name: name.slice(0, LONGEST_NAME),
    buyers,
    items,
    wants: buyers.map((buyer) => places(wanted(buyer), items)),
    pi: places(pi, items),
    sigma: places(sigma, buyers),
    seat,
    challenge,
  });
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  const link = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return link.length > MOST_CHARACTERS ? "" : link;
}

// Throws an error that says what is wrong with the link.
export function fromLink(link, mostASide) {
  need(link.length <= MOST_CHARACTERS, "it is too long");
  const { version, name, buyers, items, wants, pi, sigma, seat, challenge } = parse(link);
  need(version === VERSION, "its version is not one that this maxmin knows");
  need(typeof name === "string" && name.length <= LONGEST_NAME, "its name is not a short text");
  for (const labels of [buyers, items]) {
    const isText = (label) => typeof label === "string";
    need(isDistinct(labels) && labels.every(isText), "its labels are not distinct texts");
    need(labels.length <= mostASide, `the page holds at most ${mostASide} a side`);
  }
  need(Array.isArray(wants) && wants.length === buyers.length, "it lacks a buyer’s edges");
  const edges = wants.flatMap((row, buyer) =>
    labelled(row, items, "an edge").map((item) => [buyers[buyer], item]),
  );
  const orders = { pi: labelled(pi, items, "its π"), sigma: labelled(sigma, buyers, "its σ") };
  need(pi.length === items.length && sigma.length === buyers.length, "an order is incomplete");
  need(SEATS.includes(seat), "its seat is unknown");
  need(challenge === false || (challenge === true && seat !== "editor"), "its challenge is unknown");
  return { name, graph: { buyers, items, edges }, ...orders, seat, challenge };
}

function parse(link) {
  try {
    const binary = atob(link.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes)) ?? {};
  } catch {
    need(false, "it is cut short or damaged");
  }
}

function labelled(places, labels, what) {
  const isPlace = (place) => Number.isInteger(place) && place >= 0 && place < labels.length;
  need(isDistinct(places) && places.every(isPlace), `${what} has an unknown or a repeated label`);
  return places.map((place) => labels[place]);
}

const isDistinct = (list) => Array.isArray(list) && new Set(list).size === list.length;

function need(condition, complaint) {
  if (!condition) throw new Error(`this link cannot be opened, since ${complaint}`);
}
