"""Write bidilayout/signatures.pyi, in which editors find each option, and the tables of options in docs/interface.md.

python tools/generate_signatures.py

The functions take their options as `**options: Unpack[SomeTypedDict]`, which the completion engine Jedi does not read.
So this program copies the fields of each TypedDict into a stub of its function, as keyword-only arguments.
The stub also gets the docstring that `help()` shows, with the text of bidilayout/request/option_descriptions.py.

A class with such methods gets a subclass, which exists only for editors. The functions that return its instances have
stubs too, so that they return the subclass.
"""

import ast
import functools
import inspect
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import get_args

import bidilayout
from bidilayout.request.keywords import INHERITED
from bidilayout.request.option_descriptions import DESCRIPTIONS
from bidilayout.request.options import LayoutOptions
from bidilayout.request.style import StyleOptions

PACKAGE = Path(bidilayout.__file__).parent
FUNCTIONS = (
    "check_mirroring",
    "flowable",
    "layout",
    "markup",
    "render",
    "render_many",
    "truetype",
    "wrap",
    "write_batch",
)
METHODS = {"Layout": ("reflow", "rest", "to_image", "to_svg", "to_pdf", "save"), "Span": ("__init__",)}
MANUAL_PAGE = PACKAGE.parent / "docs/interface.md"
HEADER = "# Written by tools/generate_signatures.py. Do not edit.\n# ruff: noqa: E501"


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


@functools.cache
def import_statements(module) -> dict[str, str]:
    """Return an import statement for each name that a module imports or defines."""
    module_name = module.__name__.removeprefix("bidilayout")
    statements = {name: f"from {module_name} import {name}" for name in vars(module)}
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.ImportFrom):
            source = import_source(node, module.__package__)
            statements |= {alias.name: f"from {source} import {alias.name}" for alias in node.names}
        elif isinstance(node, ast.Import):
            statements |= {alias.name: f"import {alias.name}" for alias in node.names}
    return statements


def imports_for(definition, names: set[str]) -> dict[str, str]:
    """Return the import statements for those of the names that the module of `definition` has."""
    statements = import_statements(inspect.getmodule(definition))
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


def arguments_for_pyright(section: str) -> str:
    """Return the section "Args" of a docstring in a form from which Pyright takes the right text for each argument.

    For `width`, it shows the rest of the first line that contains "width: ". So each argument gets one line, and a name
    such as `stroke_width`, which ends with another name, moves to the end.
    """
    heading, *lines = re.sub("\n {8}", " ", section).splitlines()
    line_by_name = {line.partition(":")[0].strip(): line for line in lines}

    def ends_with_other_name(name: str) -> bool:
        return any(name.endswith(other) for other in line_by_name if other != name)

    return "\n".join([heading, *(line_by_name[name] for name in sorted(line_by_name, key=ends_with_other_name))])


def stub_docstring(definition, indentation: str) -> ast.Expr:
    """Return the docstring of a function or a class for its stub."""
    sections = inspect.getdoc(definition).split("\n\n")
    sections = [arguments_for_pyright(section) if section.startswith("Args:") else section for section in sections]
    text = textwrap.indent("\n\n".join(sections), indentation).lstrip()
    return ast.Expr(ast.Constant(f"{text}\n{indentation}"))


def function_stub(function, docstring: ast.Expr, imports: dict[str, str]) -> ast.FunctionDef:
    """Return the stub of a function with its options spelled out, and add the imports it needs to `imports`."""
    node = parse_definition(function)
    node.decorator_list = []
    node.body = [docstring]
    if isinstance(node.returns, ast.Constant) and node.returns.value:  # The return type is in quotation marks.
        node.returns = ast.parse(node.returns.value, mode="eval").body

    arguments = node.args
    options_argument = arguments.kwarg
    arguments.kwarg = None
    arguments.defaults = [stub_default(default) for default in arguments.defaults]
    arguments.kw_defaults = [stub_default(default) for default in arguments.kw_defaults]
    imports |= imports_for(function, names_in(node))
    if options_argument is None:
        return node

    (options_type,) = get_args(function.__annotations__[options_argument.arg])
    parameters = inspect.signature(function).parameters
    explicit_names = {argument.arg for argument in arguments.args + arguments.kwonlyargs}
    annotations = field_annotations(options_type, imports)
    for name in parameters:
        if name not in explicit_names:
            arguments.kwonlyargs.append(ast.arg(name, annotations[name]))
            default = parameters[name].default
            arguments.kw_defaults.append(ast.Constant(... if default is INHERITED else default))
    return node


def class_stub(name: str, imports: dict[str, str]) -> ast.stmt:
    """Return a subclass with the stubs of a class's methods, and add the imports it needs to `imports`."""
    public_class = getattr(bidilayout, name)
    node = ast.parse(f"class {name}(_{name}): ...").body[0]
    node.body = [stub_docstring(public_class, " " * 4)]
    for method_name in METHODS[name]:
        method = getattr(public_class, method_name)
        docstring = stub_docstring(public_class if method_name == "__init__" else method, " " * 8)
        node.body.append(function_stub(method, docstring, imports))
    imports[f"_{name}"] = f"from {public_class.__module__.removeprefix('bidilayout')} import {name} as _{name}"
    return node


def run_ruff(arguments: list[str], source: str) -> str:
    command = [sys.executable, "-m", "ruff", *arguments, "--stdin-filename", PACKAGE / "signatures.pyi"]
    return subprocess.run(command, input=source, capture_output=True, check=True, encoding="utf-8").stdout


def generated() -> str:
    """Return the source of signatures.pyi."""
    imports: dict[str, str] = {}
    functions = [getattr(bidilayout, name) for name in FUNCTIONS]
    stubs = [function_stub(function, stub_docstring(function, " " * 4), imports) for function in functions]
    stubs += [class_stub(name, imports) for name in METHODS]
    statements = sorted(statement for name, statement in imports.items() if name not in METHODS)
    source = "\n".join([HEADER, *statements, *map(ast.unparse, stubs)])
    source = run_ruff(["check", "--select", "I", "--fix", "--quiet"], source)  # This sorts the imports.
    source = run_ruff(["format"], source)
    return re.sub("\n\n\n+", "\n\n", source)


def options_table(names: list[str]) -> str:
    """Return a Markdown table of these options."""
    rows = ["| Option | Default | Meaning |", "| --- | --- | --- |"]
    for name in names:
        literal, comma, explanation = DESCRIPTIONS[name].default.partition(",")
        rows.append(f"| `{name}` | `{literal}`{comma}{explanation} | {' '.join(DESCRIPTIONS[name].meaning)} |")
    return "\n".join(rows) + "\n"


def generated_manual_page() -> str:
    """Return docs/interface.md with its two tables of options written again."""
    style_names = [name for name in DESCRIPTIONS if name in StyleOptions.__annotations__]
    other_names = [name for name in DESCRIPTIONS if name in LayoutOptions.__annotations__ and name not in style_names]
    start, middle, end = re.split(r"\| Option \| Default .*\n(?:\|.*\n)+", MANUAL_PAGE.read_text(encoding="utf-8"))
    return start + options_table(style_names) + middle + options_table(other_names) + end


if __name__ == "__main__":
    (PACKAGE / "signatures.pyi").write_text(generated(), encoding="utf-8")
    MANUAL_PAGE.write_text(generated_manual_page(), encoding="utf-8")
