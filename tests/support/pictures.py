"""Reading back what Graphviz drew."""

from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


def drawn(path, kind):
    groups = [g for g in ElementTree.parse(path).iter(f"{SVG}g") if g.get("class") == kind]
    return [[text.text.strip() for text in group.iter(f"{SVG}text")] for group in groups]


def chain(length):
    links = {f"b{i}": {"type": "hold", "in": {"x": f"b{i - 1}.y"}} for i in range(1, length)}
    return {"blocks": {"b0": {"type": "sine"}, **links}}
