// Draws the two columns and their edges, and reports what the user does to them.

import { $, element } from "./dom.js";
import { shortened } from "./labels.js";

const SIDES = ["buyers", "items"];
// In pixels: the bounds on a row's height. Rows that do not fit even at the least one scroll.
const LEAST_ROW = 24, MOST_ROW = 84;
// In pixels: how near to its top or bottom a drag scrolls the board, and the most in one frame.
const SCROLL_ZONE = 30, MOST_SCROLL = 12;
// The part of its way that a row glides in each frame.
const GLIDE = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 0.25;

const nodes = { buyers: new Map(), items: new Map() };
const lettered = {}; // For each side, the labels and the room for which its chips were lettered.
const ruler = document.createElement("canvas").getContext("2d");
let view, on, row, edges = [], held = null, hovered = null, frame = null;

// `handlers` has move(side, order, continued), pick(side, label), remove(side, label) and
// toggle(buyer, item).
export function connectBoard(handlers) {
  on = handlers;
  addEventListener("pointermove", drag);
  addEventListener("pointerup", drop);
  addEventListener("pointercancel", drop);
  new ResizeObserver(() => view && drawBoard(view)).observe($("#window"));
}

// `next` has the `buyers` and `items` from top to bottom, the `edges`, the `movable` side, whether
// the user is `editing` and whom they have `picked`, and the `outcome` as far as arrival `step`.
export function drawBoard(next) {
  view = next;
  const rows = Math.max(view.buyers.length, view.items.length, 1);
  const room = $("#window").getBoundingClientRect().height - 2 * $("#rows").offsetTop;
  const former = row;
  row = Math.floor(Math.max(LEAST_ROW, Math.min(MOST_ROW, room / rows)));
  for (const node of everyNode()) node.y *= row / former;
  $("#more").hidden = rows * row <= room;
  $("#board").style.setProperty("--row", `${row}px`);
  $("#board").classList.toggle("editing", view.editing);
  $("#rows").style.height = `${rows * row}px`;

  const arrived = view.outcome?.arrivals.slice(0, view.step ?? Infinity) ?? [];
  const current = view.step === null ? null : arrived.at(-1);
  const taken = new Map(arrived.map(({ buyer, item }) => [buyer, item]));
  const sold = new Set(taken.values());
  const over = view.outcome && arrived.length === view.buyers.length;
  drawSide("buyers", view.outcome?.sigma ?? view.buyers, (buyer) => ({
    waiting: !taken.has(buyer),
    "left-out": taken.get(buyer) === null,
    current: buyer === current?.buyer,
  }));
  drawSide("items", view.items, (item) => ({
    waiting: !sold.has(item),
    "left-out": over && !sold.has(item),
    current: item === current?.item,
  }));
  letterChips();
  // Undo can take away what is being dragged.
  if (held && !held.node.li.matches("#rows .movable")) drop();
  drawEdges(taken);
  lightEdges();
  position();
  frame ??= requestAnimationFrame(glide);
}

function drawSide(side, order, classesOf) {
  for (const [label, node] of nodes[side]) {
    if (!view[side].includes(label)) {
      node.li.remove();
      nodes[side].delete(label);
    }
  }
  view[side].forEach((label, index) => {
    if (!nodes[side].has(label)) nodes[side].set(label, newNode(side, label, index * row));
    const node = nodes[side].get(label);
    const classes = {
      ...classesOf(label),
      movable: view.movable === side,
      picked: view.picked?.side === side && view.picked.label === label,
      held: held?.node === node,
    };
    node.li.className = Object.keys(classes).filter((name) => classes[name]).join(" ");
    node.target = index * row;
    node.place.textContent = ordinal(order.indexOf(label) + 1);
    node.fate.textContent = classes["left-out"] ? (side === "items" ? "unsold" : "no item") : "";
    node.place.hidden = view.editing;
    node.remove.hidden = !view.editing;
    node.chip.ariaPressed = view.editing ? classes.picked : null;
    node.chip.ariaLabel = `${node.name}, ${node.place.textContent} ${node.fate.textContent}`.trim();
  });
  listInOrder(side);
}

// Each side asks for the width of its longest label, and then makes do with what it gets.
function letterChips() {
  const { fontSize, fontFamily } = getComputedStyle($("#rows"));
  ruler.font = `bold ${fontSize} ${fontFamily}`;
  const width = (text) => ruler.measureText(text).width;
  for (const side of SIDES) {
    const longest = Math.max(0, ...view[side].map(width));
    $("#board").style.setProperty(`--longest-${side}`, `${Math.ceil(longest)}px`);
  }
  for (const side of SIDES) {
    const labels = [...nodes[side].keys()];
    const texts = [...nodes[side].values()].map(({ text }) => text);
    const room = texts[0]?.getBoundingClientRect().width;
    if (lettered[side] === JSON.stringify([labels, room])) continue;
    lettered[side] = JSON.stringify([labels, room]);
    shortened(labels, (text) => width(text) <= room).forEach((text, index) => {
      texts[index].textContent = text;
    });
  }
}

// Tab and screen readers follow the document's order. Moving the focused row would blur it.
function listInOrder(side) {
  const listed = view[side].map((label) => nodes[side].get(label).li);
  if (listed.every((li, index) => li === $(`#${side}`).children[index])) return;
  const focused = listed.findIndex((li) => li.contains(document.activeElement));
  if (focused < 0) return $(`#${side}`).append(...listed);
  listed[focused].before(...listed.slice(0, focused));
  listed[focused].after(...listed.slice(focused + 1));
}

function newNode(side, label, y) {
  const name = `${side === "items" ? "item" : "buyer"} ${label}`;
  const text = element("bdi", "", label);
  const chip = element("button", "chip", text);
  const remove = element("button", "remove", "×");
  const [place, fate] = [element("span", "place"), element("b", "")];
  const li = element("li", "", chip, element("span", "note", remove, place, fate));
  const node = { side, label, name, li, chip, text, remove, place, fate, y };
  chip.title = name;
  remove.title = remove.ariaLabel = `Remove ${name}`;
  remove.onclick = () => on.remove(side, label);
  chip.onclick = () => view.editing && on.pick(side, label);
  chip.onpointerdown = (event) => grab(node, event);
  chip.onkeydown = (event) => press(node, event);
  chip.onpointerenter = () => hover(node);
  chip.onpointerleave = () => hover(null);
  return node;
}

function ordinal(number) {
  const ending = number > 10 && number < 14 ? "th" : ["th", "st", "nd", "rd"][number % 10];
  return number + (ending ?? "th");
}

function drawEdges(taken) {
  const svg = (tag) => document.createElementNS($("#edges").namespaceURI, tag);
  edges = view.edges.map(([buyer, item]) => {
    const group = svg("g");
    group.classList.toggle("taken", taken.get(buyer) === item);
    group.append(svg("line"));
    if (view.editing) {
      group.appendChild(svg("line")).classList.add("target");
      // Not onclick, which is lost if an answer redraws the edges between press and release.
      group.onpointerup = (event) => event.button === 0 && on.toggle(buyer, item);
    }
    for (const line of group.children) line.setAttribute("x2", "100%");
    return { group, buyer: nodes.buyers.get(buyer), item: nodes.items.get(item) };
  });
  $("#edges").replaceChildren(...edges.map(({ group }) => group));
  $("#edges").append(...$("#edges").querySelectorAll(".taken")); // On top of the rest.
}

function hover(node) {
  hovered = node;
  lightEdges();
}

// Marks the edges of whoever is arriving, picked or pointed at.
function lightEdges() {
  const marked = (node) => node === hovered || node.li.matches(".picked, #buyers .current");
  for (const { group, buyer, item } of edges) {
    group.classList.toggle("lit", marked(buyer) || marked(item));
  }
}

function everyNode() {
  return SIDES.flatMap((side) => [...nodes[side].values()]);
}

function position() {
  for (const node of everyNode()) node.li.style.top = `${node.y}px`;
  for (const { group, buyer, item } of edges) {
    for (const line of group.children) {
      line.setAttribute("y1", buyer.y + row / 2);
      line.setAttribute("y2", item.y + row / 2);
    }
  }
}

function glide() {
  const moving = everyNode().filter((node) => node !== held?.node && node.y !== node.target);
  for (const node of moving) {
    const way = node.target - node.y;
    node.y = Math.abs(way) < 1 ? node.target : node.y + GLIDE * way;
  }
  position();
  frame = moving.length ? requestAnimationFrame(glide) : null;
}

// Returns whether the order changed.
function moveTo({ side, label }, index, continued) {
  const order = view[side].filter((other) => other !== label);
  order.splice(Math.max(0, index), 0, label);
  const changed = order.indexOf(label) !== view[side].indexOf(label);
  if (changed) on.move(side, order, continued);
  return changed;
}

function press(node, event) {
  const index = view[node.side].indexOf(node.label);
  const to = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: Infinity }[event.key];
  if (to === undefined || view.movable !== node.side) return;
  event.preventDefault();
  moveTo(node, to, false);
  node.y = node.target;
  position();
  node.chip.scrollIntoView({ block: "nearest" });
}

const heightOnBoard = (clientY) => clientY - $("#rows").getBoundingClientRect().top;

function grab(node, { button, clientY }) {
  if (view.movable !== node.side || button !== 0) return;
  held = { node, grip: heightOnBoard(clientY) - node.y, from: clientY, moved: false };
  node.chip.focus({ preventScroll: true });
  node.li.classList.add("held");
}

function drag({ clientY }) {
  if (!held) return;
  const isFirst = held.pointer === undefined;
  held.pointer = clientY;
  if (isFirst) keepDragging(held);
  else followPointer();
}

// In every frame, since the board also moves under a pointer that rests.
function keepDragging(mine) {
  if (held !== mine) return;
  scrollAlong();
  followPointer();
  requestAnimationFrame(() => keepDragging(mine));
}

function followPointer() {
  const mine = held;
  const { node, grip, pointer } = mine;
  // The row stays in sight, however far the pointer goes.
  const { top, bottom } = $("#window").getBoundingClientRect();
  const least = Math.max(0, heightOnBoard(Math.max(top, 0)));
  const most = Math.min(view[node.side].length * row, heightOnBoard(Math.min(bottom, innerHeight)));
  node.y = Math.min(Math.max(least, heightOnBoard(pointer) - grip), most - row);
  if (moveTo(node, Math.round(node.y / row), mine.moved)) mine.moved = true;
  position();
}

// The page scrolls until that end of the board's window shows, and then the rows do.
function scrollAlong() {
  const { pointer, from } = held;
  const { top, bottom } = $("#window").getBoundingClientRect();
  // A row that is grabbed near an end must first be moved towards it.
  const above = Math.min(from, Math.max(top, 0) + SCROLL_ZONE) - pointer;
  const below = pointer - Math.max(from, Math.min(bottom, innerHeight) - SCROLL_ZONE);
  const pixels = (depth) => Math.min(MOST_SCROLL, Math.ceil(depth / 3));
  if (above > 0) (top < 0 ? window : $("#window")).scrollBy(0, -pixels(above));
  if (below > 0) (bottom > innerHeight ? window : $("#window")).scrollBy(0, pixels(below));
}

function drop() {
  if (!held) return;
  held = null;
  drawBoard(view);
}
