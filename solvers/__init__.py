"""How each player plays."""

from typing import TYPE_CHECKING

from game.extension.lazy import on_first_use
from solvers.max_player.choice import NotApplicable, OutOfTime
from solvers.max_player.optimal.optimum import Optimum, optimal
from solvers.max_player.peel import NoPerfectOrder
from solvers.max_player.strategies import strategy
from solvers.max_player.user_strategy import time_left
from solvers.min_player.safety import unsafe_sigma
from solvers.play import order, solve
from solvers.results import Ranking, Solution
from solvers.runtime.budget import Interrupted, Progress

if TYPE_CHECKING:
    from solvers.certificates.explanation.argument import explain
    from solvers.certificates.writer import Certificate, certify
    from solvers.comparison import compare
    from solvers.min_player.mip.export import write_model
    from solvers.random_order.mean import MeanValue, mean_value
    from solvers.shrinking.results import Shrunk
    from solvers.shrinking.search import shrink
    from solvers.standings import Standing
    from solvers.weighted.max_player.rules import pricing_rule
    from solvers.weighted.play import compare_prices, welfare
    from solvers.weighted.results import Welfare

__all__ = [
    "Certificate",
    "Interrupted",
    "MeanValue",
    "NoPerfectOrder",
    "NotApplicable",
    "Optimum",
    "OutOfTime",
    "Progress",
    "Ranking",
    "Shrunk",
    "Solution",
    "Standing",
    "Welfare",
    "certify",
    "compare",
    "compare_prices",
    "explain",
    "mean_value",
    "optimal",
    "order",
    "pricing_rule",
    "shrink",
    "solve",
    "strategy",
    "time_left",
    "unsafe_sigma",
    "welfare",
    "write_model",
]

_MODULES = {
    "Certificate": "certificates.writer",
    "certify": "certificates.writer",
    "explain": "certificates.explanation.argument",
    "write_model": "min_player.mip.export",
    "compare": "comparison",
    "MeanValue": "random_order.mean",
    "mean_value": "random_order.mean",
    "Shrunk": "shrinking.results",
    "shrink": "shrinking.search",
    "Standing": "standings",
    "Welfare": "weighted.results",
    "compare_prices": "weighted.play",
    "pricing_rule": "weighted.max_player.rules",
    "welfare": "weighted.play",
}
__getattr__, __dir__ = on_first_use(__name__, _MODULES)
