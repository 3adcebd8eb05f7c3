"""Running many games and showing them: `run_config`, then `write_report` or `plot_run`."""

from typing import TYPE_CHECKING

from game.extension.lazy import on_first_use

if TYPE_CHECKING:
    from experiments.configs.run import run_config
    from experiments.report.figures.single import plot_run
    from experiments.report.results import Results, read_results
    from experiments.report.write import write_report
    from experiments.running.runner import Tally

__all__ = ["Results", "Tally", "plot_run", "read_results", "run_config", "write_report"]

_MODULES = {
    "Results": "report.results",
    "Tally": "running.runner",
    "plot_run": "report.figures.single",
    "read_results": "report.results",
    "run_config": "configs.run",
    "write_report": "report.write",
}
__getattr__, __dir__ = on_first_use(__name__, _MODULES)
