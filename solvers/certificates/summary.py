"""A certificate's claim in words, for the command line and the page."""

from solvers.certificates.writer import Certificate
from solvers.max_player.optimal.optimum import Optimum


def what_is_proved(proof: Certificate) -> str:
    """What the certificate proves, and which bounds of its result it falls short of."""
    result = proof.result
    best = result.best_possible if not isinstance(result, Optimum) else result.upper
    if isinstance(result, Optimum) and result.together:
        best = None  # Its bound is on rankings alone, for which the checker has no rule.
    if proof.lower == proof.upper:
        text = f"that π's value is exactly {proof.lower:,}"
    else:
        text = f"that π sells at least {proof.lower:,}"
    stated = result.lower if hasattr(result, "lower") else result.guarantee
    unproved = [stated] if proof.lower < stated else []
    if best is not None and proof.best_possible is not None:
        exact = proof.best_possible == proof.lower
        text += ", and that no π does better"
        text += "" if exact else f" than {proof.best_possible:,}"
        unproved += [best] if best < proof.best_possible and best not in unproved else []
    if len(unproved) == 1:
        text += f"; the bound {unproved[0]:,} rests on the solver alone"
    elif unproved:
        text += f"; the bounds {stated:,} and {best:,} rest on the solver alone"
    if isinstance(result, Optimum) and result.together:
        text += "; the bound on other rankings rests on the solver alone"
    return text
