"""Write bidilayout/signatures.pyi, in which editors find each option of the public functions.

python tools/generate_signatures.py

The functions take their options as `**options: Unpack[SomeTypedDict]`, which the completion engine Jedi does not read.
So this program copies the fields of each TypedDict into a stub of its function, as keyword-only arguments.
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


def parse_definition(definition) -> ast.stmt:
    """Return the syntax tree of a function or class."""
    return ast.parse(textwrap.dedent(inspect.getsource(definition))).body[0]


def import_source(node: ast.ImportFrom, package: str) -> str:
    """Return the module of an import in `package` as the stub must name it, such as ".request.options"."""
    parts = []
    if node.level:  # Each dot after the first one goes up by one package.
        package_parts = package.split(".")
        parts = package_parts[: len(package_parts) - (node.level - 1)]
    if node.module:
        parts.append(node.module)
    return ".".join(parts).removeprefix("bidilayout")


def imports_for(definition, names: set[str]) -> dict[str, str]:
    """Return an import statement for each of the names that the module of `definition` imports or defines."""
    module = inspect.getmodule(definition)
    module_name = module.__name__.removeprefix("bidilayout")
    statements = {name: f"from {module_name} import {name}" for name in vars(module)}
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.ImportFrom):
            source = import_source(node, module.__package__)
            statements |= {alias.name: f"from {source} import {alias.name}" for alias in node.names}
        elif isinstance(node, ast.Import):
            statements |= {alias.name: f"import {alias.name}" for alias in node.names}
    return {name: statements[name] for name in names if name in statements}


def names_in(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def field_annotations(typed_dict, imports: dict[str, str]) -> dict[str, ast.expr]:
    """Return the annotation of each field of a TypedDict and its bases, and add the imports they need to `imports`."""
    class_node = parse_definition(typed_dict)
    annotations = {}
    for base in class_node.bases:
        if base.id != "TypedDict":
            annotations |= field_annotations(getattr(inspect.getmodule(typed_dict), base.id), imports)
    for statement in class_node.body:
        if isinstance(statement, ast.AnnAssign):
            annotations[statement.target.id] = statement.annotation
            imports |= imports_for(typed_dict, names_in(statement.annotation))
    return annotations


def stub_default(default: ast.expr | None) -> ast.expr | None:
    """Return a default value as a stub shows it: anything but a constant becomes an ellipsis."""
    if default is None or isinstance(default, ast.Constant):
        return default
    return ast.Constant(...)


def function_stub(function, imports: dict[str, str]) -> str:
    """Return the stub of a function with its options spelled out, and add the imports it needs to `imports`."""
    node = parse_definition(function)
    node.decorator_list = []
    node.body = node.body[:1]  # Only the docstring stays.
    if isinstance(node.returns, ast.Constant):  # The return type is a name in quotation marks.
        node.returns = ast.Name(node.returns.value)

    arguments = node.args
    (options_type,) = get_args(function.__annotations__[arguments.kwarg.arg])
    arguments.kwarg = None
    arguments.defaults = [stub_default(default) for default in arguments.defaults]
    arguments.kw_defaults = [stub_default(default) for default in arguments.kw_defaults]
    imports |= imports_for(function, names_in(node))

    explicit_names = {argument.arg for argument in arguments.args + arguments.kwonlyargs}
    for name, annotation in field_annotations(options_type, imports).items():
        if name not in explicit_names:
            arguments.kwonlyargs.append(ast.arg(name, annotation))
            arguments.kw_defaults.append(ast.parse(repr(DEFAULTS.get(name)), mode="eval").body)
    return ast.unparse(node)


def run_ruff(arguments: list[str], source: str) -> str:
    command = [sys.executable, "-m", "ruff", *arguments, "--stdin-filename", PACKAGE / "signatures.pyi"]
    return subprocess.run(command, input=source, capture_output=True, check=True, encoding="utf-8").stdout


def generated() -> str:
    """Return the source of signatures.pyi."""
    imports: dict[str, str] = {}
    stubs = [function_stub(getattr(bidilayout, name), imports) for name in FUNCTIONS]
    source = "\n".join(["# Written by tools/generate_signatures.py. Do not edit.", *sorted(imports.values()), *stubs])
    source = run_ruff(["check", "--select", "I", "--fix", "--quiet"], source)  # This sorts the imports.
    source = run_ruff(["format"], source)
    return re.sub("\n\n\n+", "\n\n", source)


if __name__ == "__main__":
    (PACKAGE / "signatures.pyi").write_text(generated(), encoding="utf-8")
