"""The public names of whichever gfweyr is imported, with their parameters, and its flags.

To pin a release, run this in its checkout, and keep the output as surface-COMMIT.json.
"""

import dataclasses
import inspect
import json

import gfweyr as gw
from gfweyr.cli.parser import build_parser

MODULES = ["catalogue", "paper", "plots", "rational", "reference"]


def parameters(function):
    """Return each parameter as its name, its kind, and the text of its default if it has one."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # a built-in type
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def public(module):
    own = [x for x, y in vars(module).items() if getattr(y, "__module__", "") == module.__name__]
    return {*getattr(module, "__all__", ()), *(name for name in own if not name.startswith("_"))}


def names():
    found = {}
    modules = {"gw": gw} | {f"gw.{x}": getattr(gw, x) for x in MODULES if hasattr(gw, x)}
    for prefix, module in modules.items():
        for name in public(module):
            value = getattr(module, name)
            found[f"{prefix}.{name}"] = parameters(value) if callable(value) else None
            if not isinstance(value, type):
                continue
            fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
            own = [x for base in value.__mro__ if "gfweyr" in base.__module__ for x in vars(base)]
            for member in {*own, *(field.name for field in fields)}:
                if not member.startswith("_"):
                    method = getattr(value, member, None)
                    is_method = inspect.isroutine(method) and callable(method)
                    found[f"{prefix}.{name}.{member}"] = parameters(method) if is_method else None
    return found


def flags():
    commands = build_parser()._subparsers._group_actions[0].choices
    return {
        name: sorted(flag for action in parser._actions for flag in action.option_strings)
        for name, parser in commands.items()
    }


if __name__ == "__main__":
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(names().items()))
    print('{"flags": ' + json.dumps(flags()) + ',\n"names": {\n' + ",\n".join(lines) + "}}")
