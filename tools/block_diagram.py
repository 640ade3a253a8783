"""A graph drawn from left to right, with subsystems folded or opened."""

import html
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import pygraphviz

from tickwire.runtime.atomic import atomic_write, require_writable
from tickwire.runtime.errors import LimitError
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.nodes import Node
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.language.structure import Leaf, Scope
from tickwire.runtime.plan.wiring import WIRE

MOST_BLOCKS = 2000
_MOST_LINES = 5
_FILLS = {"block": "#eef3fb", "subsystem": "#e6f4ea", "device": "#fdecd2"}
_PAGE = """<!doctype html>
<meta charset="utf-8"><title>{title}</title>
<style>svg {{ max-width: 100%; height: auto }}</style>
{svg}"""
Box = Leaf | Scope


def view(graph: Graph, out: PathLike, *, expand: bool = False) -> None:
    """Write the diagram as SVG, PNG or one HTML page. Dashed wires run backwards."""
    path = Path(out)
    require_writable(path, ".svg", ".png", ".html")
    picture = _Diagram(graph, expand).draw("png" if path.suffix.lower() == ".png" else "svg")
    if path.suffix.lower() == ".html":
        svg = picture.decode()
        title = html.escape(graph.recipe.source.key)
        picture = _PAGE.format(title=title, svg=svg[svg.index("<svg") :]).encode()
    with atomic_write(path) as file:
        file.write(picture)


def _text(text: str) -> str:
    """Graphviz reads backslashes and entities even in plain attributes."""
    printable = "".join(c if c.isprintable() else " " for c in text[:500])
    return html.escape(printable).replace("\\", "&#92;&#92;")


class _Diagram:
    def __init__(self, graph: Graph, expand: bool) -> None:
        self.graph = graph
        self.expand = expand
        self.dot = pygraphviz.AGraph(
            directed=True, strict=False, rankdir="LR", nodesep=0.25, ranksep=0.3, pad=0.2
        )
        self.dot.node_attr.update(shape="box", style="filled,rounded", fontname="Helvetica")
        self.dot.edge_attr.update(fontname="Helvetica", fontsize=10, color="#56606b", arrowsize=0.7)
        self.boxes = list(self.visible(graph.structure.root))
        if len(self.boxes) > MOST_BLOCKS:
            cause = f"{len(self.boxes):,} blocks are over the limit of {MOST_BLOCKS:,} in a diagram"
            raise LimitError(f"{cause}; fold some into subsystems", graph.structure.root.at)
        self.ids = {box: f"n{i}" for i, box in enumerate(self.boxes)}

    def visible(self, scope: Scope) -> Iterator[Box]:
        for _, child in sorted(scope.children.items()):
            if isinstance(child, Scope) and self.expand:
                yield from self.visible(child)
            elif child:
                yield child

    def sources(self, node: Node, scope: Scope) -> Iterator[tuple[Box, str]]:
        """The boxes that a wire starts at, each with a label of its port and size."""
        if isinstance(node.value, list | dict):
            for item in node.value.values() if isinstance(node.value, dict) else node.value:
                yield from self.sources(item, scope)
        elif wire := WIRE.fullmatch(str(node.value).strip()):
            child, given = scope.children.get(wire[1]), scope.inputs.get(wire[1])
            port = wire[2].removeprefix(".")
            if given:
                yield from self.sources(given.wire, given.scope)
            elif isinstance(child, Scope) and self.expand:
                output = child.outputs[port.replace("[", ".").split(".")[0]]
                yield from self.sources(output, child) if output else ()
            elif child:
                resolved = self.graph.plan.wiring.resolve(node, scope)
                shape = getattr(resolved, "type", None)
                size = "x".join(map(str, shape.shape)) if shape else ""
                yield child, f"{port} [{size}]" if size else port

    def wires(self) -> dict[tuple[Box, Box], list[str]]:
        merged: dict[tuple[Box, Box], list[str]] = defaultdict(list)
        for box in self.boxes:
            scope = box.scope if isinstance(box, Leaf) else box.parent
            assert scope
            ends = [(node, scope, "") for _, node in sorted(box.wires.items())]
            for gating in box.gating.outward() if box.gating else ():
                ends += [(node, gating.scope, f" ({key})") for key, node in gating.wires.items()]
            for node, holder, note in ends:
                for source, label in self.sources(node, holder):
                    merged[source, box].append(label + note)
        return merged

    def add_boxes(self, scope: Scope, canvas: pygraphviz.AGraph, recorded: dict[Box, str]) -> None:
        for name, box in sorted(scope.children.items()):
            if isinstance(box, Scope) and self.expand:
                label, style = f"{name} ", "rounded,dashed"
                cluster = canvas.add_subgraph(
                    name=f"cluster {box.name}", label=label, style=style, fontname="Helvetica"
                )
                self.add_boxes(box, cluster, recorded)
            elif box:
                role = (
                    "subsystem" if isinstance(box, Scope) else "device" if box.type.device else ""
                )
                notes = [Path(box.kind).name]
                if box.gating and box.gating.period > 1:
                    notes.append(f"{self.graph.rate / box.gating.period:g} Hz")
                lines = [f"<b>{_text(name)}</b>", *(_small(note, "#444444") for note in notes)]
                lines += [_small(f"out: {recorded[box]}", "#1a56b0")] if box in recorded else []
                canvas.add_node(
                    self.ids[box],
                    label=f"<{'<br/>'.join(lines)}>",
                    fillcolor=_FILLS[role or "block"],
                    penwidth=2 if role else 1,
                    tooltip=_text(f"{box.doc} ({box.at})".strip()) + " ",
                )

    def draw(self, form: str) -> bytes:
        root, wires = self.graph.structure.root, self.wires()
        recorded: dict[Box, dict[str, None]] = defaultdict(dict)
        for name, node in root.outputs.items():
            for source, _ in self.sources(node, root) if node else ():
                recorded[source][name] = None
        self.add_boxes(root, self.dot, {box: ", ".join(names) for box, names in recorded.items()})
        backward = self.feedback(list(wires))
        for pair, labels in wires.items():
            lines = list(dict.fromkeys(labels))
            if len(lines) > _MOST_LINES:
                lines[_MOST_LINES - 1 :] = [f"and {len(lines) - _MOST_LINES + 1} more"]
            options = {"label": "<" + "<br/>".join(map(_text, lines)) + " >"}
            if pair in backward:
                pair, options = (pair[1], pair[0]), options | {"dir": "back", "style": "dashed"}
            self.dot.add_edge(self.ids[pair[0]], self.ids[pair[1]], **options)
        picture: bytes = self.dot.draw(format=form, prog="dot")
        return picture

    def feedback(self, pairs: list[tuple[Box, Box]]) -> set[tuple[Box, Box]]:
        """The wires that close loops: those into a device, or into a block that runs earlier."""
        order = {name.rpartition(".")[0]: i for i, name in enumerate(self.graph.signals)}

        def position(box: Box) -> int:
            if isinstance(box, Leaf):
                return -1 if box.type.device else order.get(box.name, 0)
            return max((position(child) for child in box.children.values() if child), default=0)

        commands = {(a, b) for a, b in _on_loops(pairs) if position(b) < 0}
        inner = _on_loops([pair for pair in pairs if pair not in commands])
        return commands | {(a, b) for a, b in inner if position(a) > position(b)}


def _on_loops(pairs: list[tuple[Box, Box]]) -> list[tuple[Box, Box]]:
    loops = nx.strongly_connected_components(nx.DiGraph(pairs))
    group = {box: i for i, members in enumerate(loops) for box in members}
    return [(a, b) for a, b in pairs if group[a] == group[b]]


def _small(text: str, colour: str) -> str:
    return f'<font point-size="10" color="{colour}">{_text(text)}</font>'
