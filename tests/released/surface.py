"""The public surface of whichever optiprop is imported, as plain values."""

import dataclasses
import inspect

import typer

import optiprop
from optiprop import models
from optiprop.cli.main import app


def _arguments(function):
    return [
        f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'' if p.default is p.empty else f'={p.default!r}'}"
        for p in inspect.signature(function).parameters.values()
    ]


def functions():
    """Each argument in order, with * before one that is keyword-only, and with its default."""
    found = {f"optiprop.{name}": getattr(optiprop, name) for name in optiprop.__all__}
    found |= {f"models.{name}": getattr(models, name) for name in models.__all__}
    return {name: _arguments(item) for name, item in found.items() if inspect.isfunction(item) or item is models.Hull}


def classes():
    """The bases and the public members. Of a Study, only two members are public."""
    found = {}
    for name in optiprop.__all__:
        if inspect.isclass(item := getattr(optiprop, name)):
            members = (
                {*vars(item), *(f.name for f in dataclasses.fields(item))} if dataclasses.is_dataclass(item) else ()
            )
            members = {"name", "to_dict"} & set(members) if name == "Study" else members
            found[name] = [f"is {base.__name__}" for base in item.__mro__[1:-1]]
            found[name] += sorted(member for member in members if not member.startswith("_"))
    return found


def commands(command=None, name="optiprop"):
    """Each command's arguments and flags."""
    command = command or typer.main.get_command(app)
    found = {name: [spelling for parameter in command.params for spelling in parameter.opts]}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{name} {word}")
    return found


def _words(description):
    inner = (word for option in description.get("anyOf", ()) for word in _words(option))
    return [*(str(word) for word in description.get("enum", ()) if word is not None), *inner]


def study_keys(schema):
    """From the output of `optiprop schema`: each section's keys, each key's words, and the results."""
    found = {"study": list(schema["properties"]), "variables": list(schema["properties"]["variables"]["properties"])}
    found |= {"results": schema["$defs"]["Result"]["enum"], "plots": schema["properties"]["plots"]["items"]["enum"]}
    for name, section in schema["$defs"].items():
        for key, description in section.get("properties", {}).items():
            found.setdefault(name, []).append(key)
            if words := _words(description):
                found[f"{name}.{key}"] = words
    return found
