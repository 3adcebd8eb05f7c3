// Shortens labels so that they still look different: "Intro… Econ… 101" and "Intro… Econ… 102".

// No screen shows more, and comparing them would take long.
const MOST_LETTERS = 1000;
// The first letter counts as so far from a difference: after its neighbours, and before the rest.
const BEGINNING = 1.5;

const segmenter = new Intl.Segmenter();

// For each label, as much of it as `fits`, a function of a text, allows.
export function shortened(labels, fits) {
  const spelled = labels.map(letters);
  return spelled.map((own, index) => {
    if (fits(labels[index])) return labels[index];
    const kept = own.map(() => false);
    let text = "";
    for (const place of byImportance(own, spelled)) {
      kept[place] = true;
      const gap = (at) => (kept[at - 1] === false ? "" : "…");
      const longer = own.map((letter, at) => (kept[at] ? letter : gap(at))).join("");
      if (text && !fits(longer)) break;
      text = longer;
    }
    return text;
  });
}

function letters(label) {
  const found = [];
  for (const { segment, index } of segmenter.segment(label)) {
    if (found.length === MOST_LETTERS) return [...found, label.slice(index)];
    found.push(segment);
  }
  return found;
}

// The places where it parts from another label come first, then their words and its beginning.
function byImportance(own, spelled) {
  const forks = spelled.filter((other) => other !== own).map((other) => {
    const fork = own.findIndex((letter, at) => letter !== other[at]);
    return fork < 0 ? own.length - 1 : fork;
  });
  const distances = forks.map((fork) => {
    const space = own.lastIndexOf(" ", fork - 1);
    return (at) => (at > space || at >= fork ? Math.abs(at - fork) : Infinity);
  });
  const ranks = own.map((_, at) => Math.min(at + BEGINNING, ...distances.map((to) => to(at))));
  return [...own.keys()].sort((one, other) => ranks[one] - ranks[other]);
}
