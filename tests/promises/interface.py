"""What programs rely on, as JSON types: the public names, the commands and the page routes."""

import inspect

import typer

import msm_core as msm
from msm_core.cli.commands import app

MEMBERS = {
    "Network": "from_networkx to_networkx with_column",
    "FairCentrality": "distances",
    "FairInfluence": "activation",
    "Result": "from_dict to_dict to_frame",
}
REQUIRED = "required"


def parameters(function):
    """Each parameter as [name, kind, default]."""
    return [
        [each.name, each.kind.name, REQUIRED if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def names():
    """The parameters of each public function, class and method; an exception's bases."""
    found = {}
    for name in msm.__all__:
        value = getattr(msm, name)
        if isinstance(value, type) and issubclass(value, Exception):
            found[name] = [each.__name__ for each in value.__mro__]
        else:
            found[name] = parameters(value)
        for member in MEMBERS.get(name, "").split():
            if hasattr(value, member):
                found[f"{name}.{member}"] = parameters(getattr(value, member))
    return found


def algorithms():
    return {
        name: {"problems": list(each.problems), "options": [one.name for one in each.options]}
        for name, each in msm.algorithms().items()
    }


def commands(command=None, path="msm"):
    """For each command, its arguments in order and its flags by each of their spellings."""
    command = command or typer.main.get_command(app)
    arguments, flags = [], {}
    for each in command.params:
        if each.param_type_name == "argument":
            arguments.append({"required": each.required})
        else:
            use = {"required": each.required, "switch": each.is_flag, "repeats": each.multiple}
            flags |= dict.fromkeys([*each.opts, *each.secondary_opts], use)
    found = {path: {"arguments": arguments, "flags": flags}}
    for name, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{path} {name}")
    return found
