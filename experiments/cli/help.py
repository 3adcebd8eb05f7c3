"""The headings under which --help lists the commands and their options."""

from collections.abc import Mapping

import click

# In the order shown. A command that is not named here goes under the last heading.
COMMAND_HEADINGS = {
    "Play on one graph": ("solve", "compare", "optimal", "explore", "order", "play", "safe"),
    "Markets and prices": ("welfare", "prices"),
    "Proofs": ("verify", "model"),
    "Files": ("inspect", "generate"),
    "Experiments": ("run", "report", "shrink", "census", "hunt", "benchmark"),
    "More": ("list",),
}
# The command's own options come first, and those for reading its file last.
_OWN, _READING = "Options", "Reading the file"
_FLAG_HEADINGS = {
    "Output": ("--out", "--certificate", "--draw", "--csv", "--json"),
    "Time, seed and cores": ("--time-limit", "--seed", "--threads", "--jobs", "--scheduler"),
}
# What the names of the options in `inputs.reading_options` start with.
_READING_PREFIX = "read_"


def write_commands(commands: Mapping[str, click.Command], formatter: click.HelpFormatter) -> None:
    sections = {
        heading: [name for name in names if name in commands]
        for heading, names in COMMAND_HEADINGS.items()
    }
    named = {name for names in sections.values() for name in names}
    sections["More"] += [name for name in commands if name not in named]
    width = max(map(len, commands))
    for heading, names in sections.items():
        summaries = (
            commands[name].get_short_help_str(formatter.width - width - 6) for name in names
        )
        with formatter.section(heading):
            formatter.write_dl([(n.ljust(width), s) for n, s in zip(names, summaries, strict=True)])


class GroupedHelp(click.Context):
    """The context of a command whose --help has the options under headings."""

    def get_help(self) -> str:
        sections: dict[str, list[tuple[str, str]]] = {
            heading: [] for heading in (_OWN, *_FLAG_HEADINGS, _READING)
        }
        # --help and --plugin are no command's main options.
        for option in sorted(self.command.get_params(self), key=lambda one: not one.expose_value):
            if isinstance(option, click.Option) and (record := option.get_help_record(self)):
                sections[_heading(option)].append(record)
        formatter = self.make_formatter()
        self.command.format_usage(self, formatter)
        self.command.format_help_text(self, formatter)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)
        self.command.format_epilog(self, formatter)
        return formatter.getvalue().rstrip("\n")


def _heading(option: click.Option) -> str:
    if (option.name or "").startswith(_READING_PREFIX):
        return _READING
    return next((name for name, flags in _FLAG_HEADINGS.items() if option.opts[0] in flags), _OWN)
