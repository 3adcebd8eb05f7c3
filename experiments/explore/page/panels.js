// Puts the server's answers into words: the scores, the arrivals, the path cover and the messages.

import { $, all, element } from "./dom.js";
import { span } from "./goals.js";

const HIDDEN = { lower: 0, upper: 0 };

const reason = ({ basis }) => basis.split(",")[0];

// `hidden` names the scores that would give an answer away.
export function showScores({ paper, worst, best }, waiting, hidden) {
  const most = paper?.max_matching;
  const show = (card, bounds, remark) =>
    hidden.includes(card)
      ? showScore(card, HIDDEN, most, "Hidden for now")
      : showScore(card, bounds, most, remark);
  const remark = (name, bounds, settled) => {
    if (bounds && bounds.lower === bounds.upper) return settled;
    if (waiting.has(name)) return "Searching…";
    return bounds ? "Bounds only: time ran out" : "No answer";
  };
  const promise = paper && { lower: paper.guarantee, upper: paper.guarantee };
  const basis = `For its own π, by ${paper && reason(paper)}`;
  show("value", worst, remark("worst", worst, "Sold under the worst σ"));
  show("guarantee", promise, remark("paper", promise, basis));
  show("best", best, remark("best", best, "No π has a higher value"));
  $("#description").textContent = paper?.description ?? "…";
}

function showScore(card, bounds, most, remark) {
  const known = bounds && most !== undefined;
  const cells = Array.from({ length: known ? most : 0 }, (_, index) =>
    element("i", index < bounds.lower ? "sure" : index < bounds.upper ? "open" : ""),
  );
  const shown = known && (bounds === HIDDEN ? "?" : span(bounds));
  const number = known ? [shown, element("small", "", ` of ${most}`)] : ["…"];
  $(`#${card} output`).replaceChildren(...number);
  $(`#${card} .cells`).replaceChildren(...cells);
  $(`#${card} p`).textContent = remark;
}

// `step` is how many buyers have arrived, or null for the whole game.
export function showArrivals(outcome, step) {
  const count = outcome?.arrivals.length ?? 0;
  Object.assign($("#step"), { max: count, value: step ?? count, disabled: !count });
  $("#back").disabled = $("#next").disabled = !count;
  $("#next").textContent = step === null ? "Step through" : step < count ? "Next →" : "Finish";
  $("#story").textContent = outcome ? story(outcome, step) : "…";
}

function story({ arrivals, sold, unsold }, step) {
  if (step === null) return `All buyers have come: ${sold} sold, ${unsold.length} unsold.`;
  if (step === 0) return "No buyer has come yet, and every item is free.";
  return `${step} of ${arrivals.length}: ${arrivals[step - 1].story}`;
}

export function showCover(paper) {
  const stop = ({ item, partner }, index) => [
    ...(index ? [element("span", "", "→")] : []),
    element("span", "", element("b", "", item), element("small", "", `buyer ${partner}`)),
  ];
  const paths = (paper?.paths ?? []).map((path) => element("li", "", ...path.flatMap(stop)));
  $("#paths").replaceChildren(...paths);
  for (const row of all("[data-order]")) {
    const chosen = row.dataset.order === paper?.chosen;
    const order = paper?.orders[row.dataset.order];
    const guarantee = order ? `${order.guarantee}, by ${reason(order)}` : "…";
    row.classList.toggle("chosen", chosen);
    row.lastElementChild.textContent = chosen ? `${guarantee} (chosen)` : guarantee;
  }
}

// Gives each seat its numbered buttons. Returns a function that marks the one being played.
export function connectLadder(challenges, onChoice) {
  const buttons = challenges.map((challenge) => {
    const row = $(`#ladder-${challenge.seat}`);
    const button = element("button", "", `${row.querySelectorAll("button").length + 1}`);
    button.ariaLabel = `${row.ariaLabel} ${button.textContent}`;
    button.onclick = () => onChoice(challenge);
    return row.appendChild(button);
  });
  return (game) =>
    challenges.forEach(({ name, seat }, index) => {
      buttons[index].ariaPressed = game.challenge && game.name === name && game.seat === seat;
    });
}

// Fills a form's menu, and calls `onChoice` with text such as "regular:n=12".
export function connectMenu(form, entries, first, onChoice) {
  const [select, input, summary] = ["select", "input", "p"].map((tag) => form.querySelector(tag));
  const showEntry = () => {
    const entry = entries[select.selectedIndex];
    input.value = entry.parameters;
    input.hidden = !entry.parameters;
    summary.textContent = entry.summary;
  };
  select.replaceChildren(...entries.map(({ name }) => new Option(name, name, false, name === first)));
  select.onchange = showEntry;
  showEntry();
  form.onsubmit = (event) => {
    event.preventDefault();
    onChoice(input.value.trim() ? `${select.value}:${input.value.trim()}` : select.value);
  };
}

export function say(text, isError = false) {
  $("#message").hidden = !text;
  $("#message").classList.toggle("error", isError);
  $("#message p").textContent = isError ? `Error: ${text}` : text;
}
