"""Writes bidilayout/signatures.pyi, in which editors find each option of the public functions.

python tools/generate_signatures.py

Jedi does not read `**options: Unpack[...]`. The options are defined only in those TypedDicts, and copied from there.
"""

import ast
import inspect
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import get_args

import bidilayout
from bidilayout.request.keywords import DEFAULTS

PACKAGE = Path(bidilayout.__file__).parent
FUNCTIONS = ("check_mirroring", "flowable", "layout", "render", "render_many", "truetype", "wrap", "write_batch")


def definition(thing) -> ast.stmt:
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]


def imports_of(thing, names: set[str]) -> dict[str, str]:
    """For each of the names that its module imports or defines, the statement that brings it here."""
    module, found = inspect.getmodule(thing), {}
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.ImportFrom):
            parents = (
                module.__package__.split(".")[: module.__package__.count(".") + 2 - node.level] if node.level else []
            )
            source = ".".join([*parents, *filter(None, [node.module])]).removeprefix("bidilayout")
            found |= {alias.name: f"from {source} import {alias.name}" for alias in node.names}
        elif isinstance(node, ast.Import):
            found |= {alias.name: f"import {alias.name}" for alias in node.names}
    own = module.__name__.removeprefix("bidilayout")
    return {
        name: found.get(name, f"from {own} import {name}") for name in names if name in found or name in vars(module)
    }


def names_in(node: ast.AST) -> set[str]:
    return {own.id for own in ast.walk(node) if isinstance(own, ast.Name)}


def fields(keywords, imports: dict[str, str]) -> dict[str, ast.expr]:
    node, found = definition(keywords), {}
    for base in node.bases:
        if base.id != "TypedDict":
            found |= fields(vars(inspect.getmodule(keywords))[base.id], imports)
    for field in node.body:
        if isinstance(field, ast.AnnAssign):
            found[field.target.id] = field.annotation
            imports |= imports_of(keywords, names_in(field.annotation))
    return found


def stub_of(function, imports: dict[str, str]) -> str:
    node = definition(function)
    arguments, options = node.args, node.args.kwarg.arg
    arguments.kwarg, node.decorator_list, node.body = None, [], node.body[:1]
    for defaults in (arguments.defaults, arguments.kw_defaults):
        defaults[:] = [own if own is None or isinstance(own, ast.Constant) else ast.Constant(...) for own in defaults]
    if isinstance(node.returns, ast.Constant):  # a name in quotes
        node.returns = ast.Name(node.returns.value)
    imports |= imports_of(function, names_in(node))
    taken = {argument.arg for argument in arguments.args + arguments.kwonlyargs}
    for name, annotation in fields(get_args(function.__annotations__[options])[0], imports).items():
        if name not in taken:
            arguments.kwonlyargs.append(ast.arg(name, annotation))
            arguments.kw_defaults.append(ast.parse(repr(DEFAULTS.get(name)), mode="eval").body)
    return ast.unparse(node)


def generated() -> str:
    imports: dict[str, str] = {}
    stubs = [stub_of(getattr(bidilayout, name), imports) for name in FUNCTIONS]
    source = "\n".join(["# Written by tools/generate_signatures.py. Do not edit.", *sorted(imports.values()), *stubs])
    for step in (["check", "--select", "I", "--fix", "--quiet"], ["format"]):
        command = [sys.executable, "-m", "ruff", *step, "--stdin-filename", PACKAGE / "signatures.pyi"]
        source = subprocess.run(command, input=source, capture_output=True, check=True, encoding="utf-8").stdout
    return re.sub("\n\n\n+", "\n\n", source)


if __name__ == "__main__":
    (PACKAGE / "signatures.pyi").write_text(generated(), encoding="utf-8")
