"""Commands for the papers' methods."""

from argparse import Namespace

import tickwire
from tickwire.tools.commands._shared import as_json, settings_of, warn


def retarget(options: Namespace) -> int:
    given = {"graph": options.graph, "param_files": options.params, "out": options.out}
    found = tickwire.retarget(options.motion, settings_of(options), **given)
    warn(found.warnings)
    summary = {key: value for key, value in vars(found).items() if key != "arrays"}
    print(as_json(summary) if options.json else found)
    return 0
