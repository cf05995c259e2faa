"""Record what a release offers: ``python record.py CHECKOUT > surface_<version>.json``.

It imports that checkout's packages, so run it with an interpreter that has their dependencies.
"""

import ast
import inspect
import json
import re
import sys
from pathlib import Path
from pkgutil import resolve_name


def parameters(function):
    """List the name, kind and literal default of each parameter."""
    args = function.args
    plain = [*args.posonlyargs, *args.args]
    defaults = [None] * (len(plain) - len(args.defaults)) + args.defaults
    rows = [(a.arg, "positional", d) for a, d in zip(plain, defaults, strict=True)]
    rows += [(a.arg, "keyword", d) for a, d in zip(args.kwonlyargs, args.kw_defaults, strict=True)]
    listed = [f"{kind} {name}" + (f"={ast.unparse(d)}" if d else "") for name, kind, d in rows]
    return listed + [star for star, arg in (("*", args.vararg), ("**", args.kwarg)) if arg]


def names(body):
    """Map each public name to its parameters, its members or None."""
    found = {}
    for node in body:
        if isinstance(node, ast.FunctionDef):
            is_property = any("property" in ast.unparse(d) for d in node.decorator_list)
            found[node.name] = None if is_property else parameters(node)
        elif isinstance(node, ast.ClassDef):
            found[node.name] = names(node.body)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            found |= {target.id: None for target in targets if isinstance(target, ast.Name)}
    return {name: value for name, value in found.items() if not name.startswith("_")}


def notebook_parameters(path):
    """Map each parameter of a notebook to its type."""
    cell = re.search(r'# %%[^\n]*"parameters"[^\n]*\n(.*?)\n# %%', path.read_text(), re.S)
    body = ast.parse(cell[1]).body if cell else []
    return {n.target.id: ast.unparse(n.annotation) for n in body if isinstance(n, ast.AnnAssign)}


def flags():
    """Map each command to its flags."""
    from cilib.cli import _parser

    commands = _parser()._subparsers._group_actions[0].choices
    return {name: sorted(parser._option_string_actions) for name, parser in commands.items()}


def documented(page):
    """List the names that an API page describes."""
    return re.findall(r"^\.\. auto\w+:: ([\w.]+)", page.read_text("utf-8"), re.MULTILINE)


def used_by(notebook):
    """List what a notebook takes from our packages, such as ``cilib_book.stored.GRID.load``."""
    nodes = list(ast.walk(ast.parse(notebook.read_text("utf-8"))))
    imported = {"cilib": "cilib"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("cilib"):
            imported |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
    found = set(imported.values())
    for node in nodes:
        if isinstance(node, ast.Attribute) and re.fullmatch(r"[\w.]+", text := ast.unparse(node)):
            first, _, rest = text.partition(".")
            if first in imported:
                found.add(f"{imported[first]}.{rest}")
    return found


def with_members(name):
    """List a name and, for a class, its public members, inherited ones included."""
    value = resolve_name(name)
    ours = [c for c in getattr(value, "__mro__", []) if c.__module__.startswith("cilib")]
    return [name, *(f"{name}.{key}" for c in ours for key in vars(c) if not key.startswith("_"))]


def signature(name):
    """Return the parameters of one of our functions or methods, and None for anything else."""
    value = resolve_name(name)
    if not (inspect.isroutine(value) and (value.__module__ or "").startswith("cilib")):
        return None
    listed = []
    for p in inspect.signature(value).parameters.values():
        stars = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}
        kind = "keyword" if p.kind == p.KEYWORD_ONLY else "positional"
        default = "" if p.default is p.empty else f"={p.default!r}"
        listed.append(stars.get(p.kind, f"{kind} {p.name}{default}"))
    return listed


if __name__ == "__main__":
    root = Path(sys.argv[1])
    sys.path[:0] = [str(root), str(root / "book")]
    from cilib.controls import ITINERANT, NOT_ITINERANT

    import cilib

    api = documented(root / "book" / "api.md")
    used = {name for path in root.glob("notebooks/*.py") for name in used_by(path)}
    used |= {member for name in api for member in with_members(name)}
    used.add("cilib.reading.read_trajectory")

    # Of the reader, only the package itself is public.
    sources = [*root.glob("cilib/*.py"), *root.glob("cilib/*/__init__.py")]
    surface = {
        "all": cilib.__all__,
        "modules": {
            ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): names(
                ast.parse(path.read_text()).body
            )
            for path in sorted(sources)
        },
        "documented": api,
        "used": {name: signature(name) for name in sorted(used)},
        "controls": {"ITINERANT": list(ITINERANT), "NOT_ITINERANT": list(NOT_ITINERANT)},
        "flags": flags(),
        "notebooks": {p.stem: notebook_parameters(p) for p in sorted(root.glob("notebooks/*.py"))},
    }
    print(json.dumps(surface, indent=1, ensure_ascii=False))
