"""The help of every command is complete, fits a terminal, and has examples that work."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import tickwire
from tickwire.runtime.language.timing import Timing
from tickwire.tools import commands
from tickwire.tools.commands import ProgramParser

PROGRAM = ProgramParser()
UNITS = {"S": "in seconds", "T": "in seconds", "HZ": "in Hz"}
# These take long, wait for Ctrl-C, or need a run or a recording of the user's own.
SLOW = ("bench", "ctl", "doctor", "serve-sim", "stream", "sweep", "tune")
ONLY_PARSED = re.compile(r"columns |--realtime|--live|view run\.mcap|take\.bvh|recorded\.csv")


def help_of(shop, *words):
    with pytest.raises(SystemExit) as ending:
        shop.cli(*words, "--help")
    assert ending.value.code == 0
    return shop.capsys.readouterr().out


def complaint(shop, *words):
    with pytest.raises(SystemExit) as ending:
        shop.cli(*words)
    assert ending.value.code == 2
    return shop.capsys.readouterr().err


def examples_in(text):
    return re.findall(r"^  # .+\n  (tickwire .+)", text.partition("\nexamples:\n")[2], re.MULTILINE)


@pytest.fixture(autouse=True)
def _narrow_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def test_the_overview_puts_every_command_module_under_one_purpose(shop):
    text = help_of(shop)
    groups = re.findall(r"^[A-Z].*:\n((?:  .*\n)+)", text, re.MULTILINE)
    listed = [line.split()[0] for group in groups for line in group.splitlines()]
    files = Path(commands.__file__).parent.glob("[a-z]*.py")
    assert sorted(listed) == sorted(file.stem.replace("_", "-") for file in files)
    assert len(groups) > 3 and max(map(len, text.splitlines())) <= 80
    assert shop.cli() == (2, "", text)


@pytest.mark.parametrize("name", PROGRAM.commands)
def test_a_command_explains_itself_and_each_of_its_options(shop, name):
    text = help_of(shop, name)
    assert max(map(len, text.splitlines())) <= 80
    assert len(PROGRAM.commands[name].description.split()) > 10
    assert examples_in(text)
    for example in examples_in(text):
        assert PROGRAM.read(shlex.split(example)[1:]).command == name
    for action in PROGRAM.commands[name]._actions:
        assert len((action.help or "").split()) > 3, action.dest
        if action.option_strings and action.nargs != 0:
            assert action.required or "default" in action.help, action.dest
            assert UNITS.get(action.metavar, "") in action.help, action.dest
        assert [one for one in action.choices or () if one not in text] == []


def test_the_help_of_run_gives_the_true_defaults_of_real_time():
    texts = {action.dest: action.help for action in PROGRAM.commands["run"]._actions}
    for key in ("priority", "overrun", "unprivileged"):
        assert f"(default: {getattr(Timing(), key)}" in texts[key]


@pytest.mark.parametrize("name", [None, *(name for name in PROGRAM.commands if name not in SLOW)])
def test_the_quick_examples_run(shop, monkeypatch, name):
    monkeypatch.chdir(shop.folder)
    examples = examples_in(help_of(shop, *filter(None, [name])))
    assert examples
    for log in {"run.mcap", "other.mcap"} & set(" ".join(examples).split()):
        tickwire.run(tickwire.load("arm_reach"), 1.5, log=log)
    if name == "test":
        tickwire.new("leaky.py")
    for example in examples:
        if not (ONLY_PARSED.search(example) or example.endswith("--help")):
            status, out, err = shop.cli(*shlex.split(example)[1:])
            assert (status, bool(out)) == (0, True), (example, err)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("rnu arm_reach", "unknown command 'rnu'; did you mean 'run'?"),
        ("serve_sim", "unknown command 'serve_sim'; did you mean 'serve-sim'?"),
        ("xyzzy", "unknown command 'xyzzy'\nSee 'tickwire --help'."),
        ("run a --durration=3", "unknown option '--durration'; did you mean '--duration'?"),
        ("run a --zz", "unknown option '--zz'\nSee 'tickwire run --help'."),
        ("run a b", "too many arguments: b"),
        ("run a --overrun skipp", "unknown choice 'skipp'; did you mean 'skip'?"),
        ("plot", "required: LOG, --out"),
    ],
)
def test_a_mistyped_word_gets_the_nearest_right_one(shop, words, message):
    assert message in complaint(shop, *words.split())


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from tickwire.tools.cli import main; main([]); "
        "print({'numpy', 'yaml', 'tqdm', 'tickwire.runtime.engine'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "set()\n"
