"""Record what a release offers: ``python record.py CHECKOUT > surface_<version>.json``.

It reads the sources and imports only the command line, so it works on any checkout.
"""

import ast
import json
import re
import sys
from pathlib import Path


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


if __name__ == "__main__":
    root = Path(sys.argv[1])
    sys.path.insert(0, str(root))
    import cilib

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
        "flags": flags(),
        "notebooks": {p.stem: notebook_parameters(p) for p in sorted(root.glob("notebooks/*.py"))},
    }
    print(json.dumps(surface, indent=1, ensure_ascii=False))
