"""The package's modules import each other in one direction only."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from clusters import ROOT

SOURCE = ROOT / "python/src"
FILES = {
    ".".join(file.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__"): file
    for file in SOURCE.glob("outpace/**/*.py")
}


def imports_of(module: str) -> set[str]:
    """Also those inside functions and under TYPE_CHECKING, which hide a circle from Python."""
    package = ".".join(FILES[module].parent.relative_to(SOURCE).parts)
    found = set()
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{base}.{alias.name}" for alias in node.names)
            found |= {name if name in FILES else base for name in names}
    return found & FILES.keys()


def test_imports_form_no_circle():
    order = list(TopologicalSorter({each: imports_of(each) for each in FILES}).static_order())
    assert order.index("outpace._model") < order.index("outpace._cluster")


def test_the_transport_knows_only_messages_and_errors():
    transport = {module for module in FILES if module.startswith("outpace._transport")}
    used = set().union(*map(imports_of, transport))
    assert used - transport == {"outpace._errors", "outpace._wire"}
