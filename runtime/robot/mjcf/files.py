"""The XML files of one MJCF model, read by us and handed to MuJoCo from memory.

Left to itself, MuJoCo would read UTF-8 only, and would see changes made on disk during a run.
Only the paths in the text are rewritten, so every line keeps its number.
"""

from __future__ import annotations

import html
import os
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import mujoco

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location
from tickwire.runtime.files.sources import ASSET_SUFFIX, Source

_TAG = re.compile(
    r"<!--.*?(?:-->|\Z)|<(include|model|compiler|mesh|hfield|skin|flexcomp|texture)"
    r"""(?=\s)(?:[^<>"']|"[^"]*"|'[^']*')*+""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""\b(\w++)\s*=\s*("[^"]*"|'[^']*')""")
NOWHERE = os.devnull + "/"  # no file can be below this


@dataclass
class _Model:
    """A main file. The files that it includes share its <compiler> settings."""

    main: Source
    compiler: dict[str, str] = field(default_factory=dict)


@dataclass
class _File:
    source: Source
    text: str
    model: _Model
    references: dict[int, str] = field(default_factory=dict)  # by the offset of their tags


class ModelFiles:
    """`main` is the text for MuJoCo to parse, and `others` the files that it asks for.

    `assets` are the meshes and the like, by the paths that the text gives them.
    """

    def __init__(self, source: Source, at: Location) -> None:
        self._files: list[_File] = []
        self._read(source, at, _Model(source), ())
        self.assets: dict[str, Source] = {}
        self.main, *others = (_rewritten(file, self.assets) for file in self._files)
        self.others = {_alias(place): text.encode() for place, text in enumerate(others, 1)}

    def locate(self, complaint: str) -> Location:
        """MuJoCo names no file in its complaints, and gives line 0 for what was included."""
        line = re.search(r"[Ll]ine(?: number=| )(\d+)", complaint)
        number, suspects = int(line[1]) if line else 1, self._files
        if "XML parse error" in complaint:
            suspects = [file for file in self._files if not _is_xml(file.text)]
        elif element := re.search(r"Element (name )?'([^']+)'", complaint):
            word = re.escape(element[2])
            pattern = rf"""name\s*=\s*["']{word}["']""" if element[1] else rf"<{word}\b"
            places = [
                Location(file.source, row)
                for file in self._files
                for row, text in enumerate(file.text.split("\n"), 1)
                if number in (0, row) and re.search(pattern, text)
            ]
            if len(places) == 1:
                return places[0]
        return Location((suspects or self._files)[0].source, number)

    def with_real_names(self, complaint: str) -> str:
        for place, file in enumerate(self._files):
            complaint = complaint.replace(_alias(place), file.source.name)
        return complaint

    def _read(self, source: Source, at: Location, model: _Model, within: tuple[str, ...]) -> str:
        if source.identity in within:
            raise InputError(f"'{source.name}' includes itself", at)
        if len(within) > limits.INCLUDES:
            raise LimitError(f"files are nested deeper than the limit of {limits.INCLUDES}", at)
        if len(self._files) >= limits.MJCF_FILES:
            raise LimitError(f"this model has more than the limit of {limits.MJCF_FILES} files", at)
        file, alias = _File(source, source.text(at), model), _alias(len(self._files))
        self._files.append(file)
        for tag, attributes in _tags(file.text):
            if tag[1] == "compiler":
                both = dict.fromkeys(("meshdir", "texturedir"), attributes.get("assetdir"))
                model.compiler |= {k: v for k, v in (both | attributes).items() if v is not None}
            elif tag[1] in ("include", "model") and "file" in attributes:
                here = Location(source, file.text.count("\n", 0, tag.start()) + 1)
                other = _find(file, "", attributes["file"], here)
                owner = model if tag[1] == "include" else _Model(other)
                chain = (*within, source.identity)
                file.references[tag.start()] = self._read(other, here, owner, chain)
        return alias


def _alias(place: int) -> str:
    return f"tickwire_part_{place}.xml"


def _is_xml(text: str) -> bool:
    """By MuJoCo's loose standard."""
    try:
        mujoco.MjSpec.from_string(text.replace("<mujoco", "<m").replace("</mujoco", "</m"))
    except ValueError as error:
        return "XML parse error" not in str(error)
    return True


def _tags(text: str) -> Iterator[tuple[re.Match[str], dict[str, str]]]:
    for tag in _TAG.finditer(text):
        if tag[1]:
            yield (
                tag,
                {key: html.unescape(value[1:-1]) for key, value in _ATTRIBUTE.findall(tag[0])},
            )


def _find(file: _File, folder: str, name: str, at: Location) -> Source:
    """As in MuJoCo, a path starts at the main file, or failing that at the file that holds it."""
    name = name.replace("\\", "/")
    in_folder = name if "://" in name else posixpath.join(folder, name)
    places = (file.model.main, in_folder), (file.source, name), (file.source, in_folder)
    tried = [holder.resolve(path, at) for holder, path in places]
    if file.source is file.model.main:
        return tried[0]
    known = [one for one in tried if {one.key, one.key + ASSET_SUFFIX} & one.store.keys()]
    return (known or [one for one in tried if one.path and os.path.isfile(one.path)] or tried)[0]


def _asset_path(file: _File, tag: str, name: str, assets: dict[str, Source]) -> str:
    """Absolute, so that it holds wherever the model is attached."""
    compiler = file.model.compiler
    if compiler.get("strippath") == "true":
        name = re.split(r"[/\\]", name)[-1]
    folder = compiler.get("texturedir" if tag == "texture" else "meshdir", "")
    try:
        asset = _find(file, folder, name, Location(file.source))
    except InputError:  # its package is missing
        return NOWHERE + name.replace("://", "/")
    path = str(asset.path.absolute()) if asset.path else NOWHERE + asset.key.replace("://", "/")
    assets[path] = replace(asset, key=asset.key + ASSET_SUFFIX)
    return path


def _rewritten(file: _File, assets: dict[str, Source]) -> str:
    def rewrite_tag(tag: re.Match[str]) -> str:
        def rewrite_attribute(attribute: re.Match[str]) -> str:
            key, value = attribute[1], html.unescape(attribute[2][1:-1])
            if key == "strippath" and value == "true":
                value = "false"
            elif key.startswith("file") and value:  # a cube's texture has `fileup` and so on
                value = file.references.get(tag.start()) or _asset_path(file, tag[1], value, assets)
            else:
                return attribute[0]
            value = html.escape(value).replace("\n", "&#10;")
            return f'{key}="{value}"' + "\n" * attribute[0].count("\n")

        return _ATTRIBUTE.sub(rewrite_attribute, tag[0]) if tag[1] else tag[0]

    return _TAG.sub(rewrite_tag, file.text)
