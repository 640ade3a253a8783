"""The command line's grammar, its help, and what it says about a mistyped word."""

import importlib
import shutil
import sys
import textwrap
from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

from tickwire.runtime.errors import nearest

GROUPS = {
    "Look around": ("graphs", "blocks", "robot", "params", "columns"),
    "Write graphs and blocks": ("new", "check", "view", "test", "schema"),
    "Run, in simulation or on a robot": ("run", "ctl", "serve-sim", "doctor", "bench"),
    "Study a log": ("replay", "plot", "export", "diff", "render"),
    "Improve a controller or a model": ("tune", "sweep", "learn", "calibrate"),
    "Use motion capture": ("retarget", "stream"),
}
_FIRST_STEPS = """
# See the graphs that ship with Tickwire
tickwire graphs
# Simulate one of them, and record the run
tickwire run arm_reach --log run.mcap
# Read a command's options and examples
tickwire run --help
"""
_WIDEST = 100  # longer lines of prose are hard to read


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        word = message.partition("invalid choice: '")[2].partition("'")[0]
        choices = [name for action in self._actions for name in action.choices or ()]
        if word and (guess := _guess(word, choices)):
            message = f"unknown choice '{word}'{guess}"
        self.print_usage(sys.stderr)
        self.exit(2, f"{self.prog}: error: {message}\nSee '{self.prog} --help'.\n")

    def flags(self) -> list[str]:
        return [flag for action in self._actions for flag in action.option_strings]

    def shorten_usage(self) -> None:
        """Name what the command needs, and leave its other flags to the list below."""
        words = []
        for action in self._actions:
            if not action.option_strings:
                forms: dict[Any, str] = {None: "{}", "?": "[{}]", "*": "[{} ...]"}
                words.append(forms[action.nargs].format(action.metavar))
            elif action.required:
                words.append(f"{action.option_strings[0]} {action.metavar}")
        self.usage = " ".join([self.prog, *words, "[options]"])


class ProgramParser(_Parser):
    """`commands` has each command's own parser, and `modules` its module."""

    def __init__(self) -> None:
        super().__init__(prog="tickwire", usage="tickwire COMMAND [options]")
        self.add_argument("--version", action="store_true", help=SUPPRESS)
        choices = self.add_subparsers(dest="command", prog=self.prog, parser_class=_Parser)
        self.modules = {
            name: importlib.import_module(f"{__package__}.{name.replace('-', '_')}")
            for names in GROUPS.values()
            for name in names
        }
        self.commands: dict[str, _Parser] = {}
        for name, module in self.modules.items():
            command = self.commands[name] = choices.add_parser(
                name,
                description=module.DESCRIPTION,
                epilog=_examples(module.EXAMPLES),
                formatter_class=_Formatter,
            )
            module.add_arguments(command)
            command.set_defaults(handle=module.handle)
            command.shorten_usage()

    def read(self, arguments: Sequence[str]) -> Namespace:
        """Like `parse_args`, but a mistyped command or flag gets a suggestion."""
        first = arguments[0] if arguments else "-"
        if not first.startswith("-") and first not in self.commands:
            self.error(f"unknown command '{first}'{_guess(first, self.commands)}")
        options, left_over = self.parse_known_args(arguments)
        if left_over:
            parser, flag = self.commands.get(options.command, self), left_over[0].partition("=")[0]
            if not flag.startswith("-"):
                parser.error(f"too many arguments: {' '.join(left_over)}")
            parser.error(f"unknown option '{flag}'{_guess(flag, parser.flags())}")
        return options

    def format_help(self) -> str:
        parts = [f"{self.format_usage()}\nRun, record and replay robot controllers."]
        for purpose, names in GROUPS.items():
            lines = [f"  {name:<11}{self.modules[name].SUMMARY}" for name in names]
            parts.append("\n".join([f"{purpose}:", *lines]))
        parts += [_examples(_FIRST_STEPS), "'tickwire --version' prints the version."]
        return "\n\n".join(parts) + "\n"


class _Formatter(RawDescriptionHelpFormatter):
    """Fills paragraphs to the terminal, and leaves one that has indented lines as it is."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=min(shutil.get_terminal_size().columns - 1, _WIDEST))

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n\n".join(
            part if "\n  " in part else "\n".join(self._split_lines(part, width))
            for part in text.strip().split("\n\n")
        )

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(" ".join(text.split()), width, break_on_hyphens=False)


def _examples(lines: str) -> str:
    return "examples:\n" + textwrap.indent(lines.strip(), "  ")


def _guess(word: str, choices: Iterable[str]) -> str:
    by_bare_name = {choice.lstrip("-"): choice for choice in choices}  # all flags share the dashes
    near = nearest(word.lstrip("-"), by_bare_name)
    return f"; did you mean '{by_bare_name[near[0]]}'?" if near else ""
