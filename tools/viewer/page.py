"""The page as one file: our modules, the libraries, the style and any data."""

from __future__ import annotations

import base64
import dataclasses
import html
import json
import secrets
from pathlib import Path
from string import Template
from typing import Any

_FOLDER = Path(__file__).parent


def as_json(value: Any) -> str:
    def plain(part: Any) -> Any:
        if not dataclasses.is_dataclass(part):
            raise TypeError(f"a {type(part).__name__} is not for the page")
        return vars(part)

    return json.dumps(value, default=plain, separators=(",", ":"))


def page(title: str, embedded: Any = None, fallback: str = "") -> str:
    """With nothing `embedded`, it asks its server. `fallback` is SVG, for when scripts are off."""
    modules = {f"tickwire/{path.stem}": path for path in sorted(_FOLDER.glob("page/*.js"))}
    modules |= {path.stem: path for path in sorted(_FOLDER.glob("vendor/*.js"))}
    imports = {
        name: f"data:text/javascript;base64,{base64.b64encode(path.read_bytes()).decode()}"
        for name, path in modules.items()
    }
    styles = [
        (_FOLDER / name).read_text("utf-8") for name in ("vendor/uplot.css", "page/style.css")
    ]
    return Template((_FOLDER / "page/index.html").read_text("utf-8")).substitute(
        title=html.escape(title),
        nonce=secrets.token_hex(12),
        connect="'self'" if embedded is None else "'none'",
        style="\n".join(styles),
        imports=json.dumps({"imports": imports}),
        embedded=as_json(embedded).replace("<", "\\u003c"),
        fallback=fallback,
    )
