// The game's state, and what each control does to it. Every number and matching is the server's.

import { ask, cancel } from "./ask.js";
import { connectBoard, drawBoard } from "./board.js";
import { $, all, readBase64, save } from "./dom.js";
import { withEdgeToggled, withVertex, withoutVertex } from "./edits.js";
import { differInGoal, hasGoal, isReached, verdict } from "./goals.js";
import { fromLink, toLink } from "./link.js";
import { connectLadder, connectMenu, say, showArrivals, showCover, showScores } from "./panels.js";
import { linkInAddress, remember, showInAddress, stacks, travel, wayOfKey } from "./past.js";

// The parts of the game on which each answer depends.
const NEEDS = {
  worst: ["graph", "pi"],
  play: ["graph", "pi", "sigma", "seat"],
  paper: ["graph"],
  best: ["graph"],
};
const TOO_LONG = "this game’s labels are too long for a link; download the graph to keep it";

// The `name`, the `graph`, `pi`, the user's own `sigma`, their `seat`, and whether it is a
// `challenge`. It is replaced, never changed.
let game = { seat: "seller", challenge: false };
const answers = {};
const waiting = new Set(); // The questions that may yet get a better answer.
const stale = new Set(); // Those whose answer is still an earlier move's.
let revealed = false; // Whether the user has reached the goal, or has asked for it.
let step = null; // How many buyers have arrived, or null for the whole game.
let picked = null; // The first end of an edge, while editing.
let lastAsked = {};
let limits, markLadder;

// A move that Undo and Back take back. One that `continues` the last is taken back with it.
function change(changes, continues = false) {
  const before = game;
  const next = { ...game, ...changes };
  next.challenge = changes.challenge ?? (game.challenge && !differInGoal(game, next));
  show(next);
  if (!continues && Object.keys(game).some((part) => game[part] !== before[part])) remember(before);
  record(!continues);
}

function record(asNewEntry) {
  if (!showInAddress(game, asNewEntry)) say(TOO_LONG, true);
  draw();
}

// The caller draws it.
function show(next) {
  const before = game;
  // A part that is equal to the old one stays the old one, and so keeps its answers.
  const kept = (part) => JSON.stringify(next[part]) === JSON.stringify(before[part]);
  game = { ...next };
  for (const part of Object.keys(game).filter(kept)) game[part] = before[part];
  if (differInGoal(before, game) || (game.challenge && !before.challenge)) revealed = false;
  step = picked = null;
  cancel("change");
  say("");
  if (game.seat !== before.seat) delete answers.play; // No other seat keeps it up to date.
  for (const [question, needs] of Object.entries(NEEDS)) {
    if (game.graph !== before.graph) delete answers[question];
    if (question === "play" && game.seat !== "adversary") continue;
    if (needs.some((part) => game[part] !== before[part])) refresh(question);
  }
}

function go(way) {
  const next = travel(way, game);
  if (!next) return;
  show(next);
  record(true);
}

// Shows the game in the address, or else the `opening`. A bad link stays there, to be mended.
function follow(opening) {
  const before = game;
  try {
    show(linkInAddress() ? fromLink(linkInAddress(), limits.side) : opening);
    if (before.graph) remember(before);
    record(false);
  } catch (error) {
    if (!before.graph) show(opening);
    say(error.message, true);
    draw();
  }
}

async function refresh(question) {
  waiting.add(question);
  stale.add(question);
  const onAnswer = (answer) => {
    answers[question] = answer;
    stale.delete(question);
    draw();
  };
  try {
    if (!(await ask(question, { ...game.graph, pi: game.pi, sigma: game.sigma }, onAnswer))) return;
  } catch (error) {
    say(error.message, true);
  }
  if (stale.delete(question)) delete answers[question];
  waiting.delete(question);
  draw();
}

const shownQuestion = () => (game.seat === "adversary" ? "play" : "worst");
const fresh = (question) => (stale.has(question) ? undefined : answers[question]);

function draw() {
  const { seat, challenge } = game;
  const outcome = answers[shownQuestion()];
  const worst = answers.worst;
  const current = { play: fresh("play"), worst: fresh("worst"), best: fresh("best") };
  revealed ||= hasGoal(game) && isReached(seat, current);
  const hidden = hasGoal(game) && !revealed;
  drawBoard({
    // Only the seller sees the buyers move: in the other seats they are there to be clicked.
    buyers: (seat === "seller" && worst?.sigma) || game.sigma,
    items: game.pi,
    edges: game.graph.edges,
    movable: { seller: "items", adversary: "buyers" }[seat],
    editing: seat === "editor",
    picked,
    outcome,
    step,
  });
  const telling = ["guarantee", "best", ...(seat === "adversary" ? ["value"] : [])];
  showScores(answers, waiting, hidden ? telling : []);
  showArrivals(outcome, step);
  showCover(answers.paper);
  markLadder(game);

  const worstKind = worst?.lower === worst?.upper ? "the worst σ" : "the worst σ found";
  const kinds = { seller: `in ${worstKind}`, adversary: "in your σ", editor: `under ${worstKind}` };
  $("#sigma-kind").textContent = kinds[seat];
  $("#verdict").textContent = hasGoal(game) ? verdict(seat, current, hidden) : "";
  $("#name").textContent = game.name;
  $("#value").ariaBusy = stale.has("worst");
  $("#board").ariaBusy = stale.has(shownQuestion());
  for (const way of ["undo", "redo"]) $(`#${way}`).disabled = !stacks[way].length;
  $("#challenge").textContent = challenge ? "Leave the challenge" : "Make a challenge";
  $("#challenge").disabled = seat === "editor";
  $("#use-paper").disabled = !fresh("paper");
  $("#use-best").disabled = !fresh("best");
  $("#use-worst").disabled = !fresh("worst");
  for (const button of all("[data-seat]")) {
    button.ariaPressed = button.dataset.seat === seat;
    button.disabled = challenge && hidden && button.dataset.seat !== seat;
  }
  for (const part of all("[data-for]")) part.hidden = part.dataset.for !== seat;
  for (const part of all("[data-tells]")) part.hidden = challenge && hidden;
  $("#use-best").textContent = hidden ? "Show the best π" : "Use the best π";
}

// Asks once, and shows `message` meanwhile. A move supersedes what is in the lane "change".
async function request(message, question, fields, onAnswer, lane = "change") {
  say(message);
  try {
    await ask(question, fields, onAnswer, lane);
  } catch (error) {
    say(error.message, true);
  }
}

function begin({ name, graph, pi, sigma, notes }) {
  change({ name, graph, pi, sigma, challenge: false });
  if (notes.length) say(notes.join("\n"));
}

function beginChallenge({ name, graph, pi, sigma, seat }) {
  revealed = false;
  change({ name, graph, pi, sigma, seat, challenge: true });
}

function reveal(changes) {
  revealed = true;
  change(changes);
}

async function copyLink() {
  if (!toLink(game)) return say(TOO_LONG, true);
  try {
    await navigator.clipboard.writeText(new URL(`#${toLink(game)}`, location));
    say("Copied a link to this game. It opens wherever 'maxmin explore' runs on this port.");
  } catch {
    say("the browser does not allow copying; the link is in its address bar", true);
  }
}

async function upload(file) {
  const { name, size } = file;
  if (size > limits.bytes) return say(`${name} is too large to send; run 'maxmin explore FILE'`, true);
  request(`Reading ${name}…`, "upload", { name, data: await readBase64(file) }, begin);
}

// Asking again takes the next seed, so that `random` gives another π.
function askStrategy(spec) {
  const seed = lastAsked.spec === spec && lastAsked.graph === game.graph ? lastAsked.seed + 1 : 0;
  lastAsked = { spec, seed, graph: game.graph };
  request(`Asking ${spec}…`, "strategy", { ...game.graph, spec, seed }, (answer) => {
    change({ pi: answer.pi });
    const who = seed ? `${spec} (seed ${seed})` : spec;
    say(`The π of ${who} sells at least ${answer.guarantee}, by ${answer.basis}.`);
  });
}

function download({ ask: question, kind }) {
  const sigma = answers[shownQuestion()]?.sigma ?? game.sigma;
  const onFile = ({ name, data, notes = [] }) => {
    save(name, data);
    say([`Downloaded ${name}.`, ...notes].join("\n"));
  };
  const fields = { ...game.graph, pi: game.pi, sigma, kind };
  request("Preparing the file…", question, fields, onFile, `${question} ${kind}`);
}

function add(side) {
  if (game.graph[side].length < limits.side) change(withVertex(game, side));
  else say(`the page holds at most ${limits.side} a side`, true);
}

const remove = (side, label) => change(withoutVertex(game, side, label));
const toggle = (buyer, item) => change(withEdgeToggled(game, buyer, item));

function pick(side, label) {
  if (picked && picked.side !== side) {
    return side === "items" ? toggle(picked.label, label) : toggle(label, picked.label);
  }
  picked = picked?.label === label ? null : { side, label };
  draw();
}

// Stepping goes round: the whole game, no arrivals, each arrival, and the whole game again.
function stepTo(arrivals) {
  step = arrivals < 0 || arrivals > game.sigma.length ? null : arrivals;
  draw();
  $("#buyers .current")?.scrollIntoView({ block: "nearest" });
}

function connect({ name, families, strategies, challenges }) {
  const move = (side, order, continued) =>
    change({ [side === "items" ? "pi" : "sigma"]: order }, continued);
  const loadFamily = (spec) => request(`Building ${spec}…`, "family", { spec }, begin);
  connectBoard({ move, pick, remove, toggle });
  connectMenu($("#family"), families, name.split(":")[0], loadFamily);
  connectMenu($("#strategy"), strategies, "paper", askStrategy);
  markLadder = connectLadder(challenges, beginChallenge);
  for (const button of all("[data-seat]")) {
    button.onclick = () => change({ seat: button.dataset.seat }, true);
  }
  for (const button of all("[data-ask]")) button.onclick = () => download(button.dataset);
  for (const row of all("[data-order]")) {
    row.querySelector("button").onclick = () => askStrategy(row.dataset.order);
  }
  for (const way of ["undo", "redo"]) $(`#${way}`).onclick = () => go(way);
  addEventListener("keydown", (event) => {
    const way = wayOfKey(event);
    if (!way) return;
    event.preventDefault();
    go(way);
  });
  $("#challenge").onclick = () => change({ challenge: !game.challenge });
  $("#copy").onclick = copyLink;
  $("#use-paper").onclick = () => change({ pi: answers.paper.pi });
  $("#use-best").onclick = () => reveal({ pi: answers.best.pi });
  $("#use-worst").onclick = () => reveal({ sigma: answers.worst.sigma });
  $("#add-buyer").onclick = () => add("buyers");
  $("#add-item").onclick = () => add("items");
  $("#step").oninput = (event) => stepTo(event.target.valueAsNumber);
  $("#back").onclick = () => stepTo(step === null ? game.sigma.length : step - 1);
  $("#next").onclick = () => stepTo(step === null ? 0 : step + 1);
  $("#message button").onclick = () => say("");
  $("#open").onclick = () => $("#file").click();
  $("#file").onchange = ({ target }) => {
    upload(target.files[0]);
    target.value = ""; // So that the same file can be opened again.
  };
}

function start(answer) {
  const { name, graph, pi, sigma, notes } = answer;
  const opening = { ...game, name, graph, pi, sigma };
  const isLinked = linkInAddress() !== "";
  limits = answer.limits;
  connect(answer);
  follow(opening);
  if (!isLinked && notes.length) say(notes.join("\n"));
  addEventListener("hashchange", () => follow(opening));
}

request("", "start", {}, start, "start");
await request("", "ready", {}, ({ compiling }) => ($("#warming").hidden = !compiling), "ready");
$("#warming").hidden = true;
