// What each seat is after, and how near the user is. Only proved bounds settle that.

export const span = ({ lower, upper }) => (lower === upper ? `${lower}` : `${lower}–${upper}`);

// Whether two games ask different questions, so that the answer to one says nothing of the other.
export function differInGoal(one, other) {
  const parts = ["seat", "graph", ...(one.seat === "adversary" ? ["pi"] : [])];
  return parts.some((part) => one[part] !== other[part]);
}

// The free seller is there to watch the scores. Everyone else with a goal must find it first.
export const hasGoal = ({ seat, challenge }) => challenge || seat === "adversary";

export function isReached(seat, { play, worst, best }) {
  if (seat === "adversary") return Boolean(play && worst) && play.sold === worst.lower;
  return Boolean(worst && best) && worst.lower === best.upper;
}

// While the answer is `hidden`, this says only whether the user can do better.
export function verdict(seat, answers, hidden) {
  const { play, worst, best } = answers;
  if (!worst || !(seat === "adversary" ? play : best)) return "";
  const reached = isReached(seat, answers);
  if (seat === "seller") {
    const own = `Your π is sure of ${worst.lower}.`;
    if (reached) return `${own} No π does better!`;
    return `${own} Another π ${best.lower > worst.upper ? "does" : "may do"} better.`;
  }
  const own = `Your σ sells ${play.sold}`;
  if (reached) return `${own}. No σ sells fewer!`;
  if (hidden) return `${own}. Another σ ${worst.upper < play.sold ? "sells" : "may sell"} fewer.`;
  const { lower, upper } = worst;
  if (lower === upper) return `${own}, which is ${play.sold - upper} more than the worst.`;
  return `${own}; the worst sells ${span({ lower, upper: Math.min(upper, play.sold) })}.`;
}
