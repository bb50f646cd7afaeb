"""The VBA function that a cell calls, for each declaration.

`python -m hydrosheet.hosts.excel.wrappers` writes the committed copy, vba/HsFunctions.bas.
"""

from collections.abc import Sequence

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.declaration import Declaration
from hydrosheet.core.shipped import shipped
from hydrosheet.files.output import write_bytes
from hydrosheet.hosts.excel.values import fitted
from hydrosheet.hosts.excel.vba_text import argument_names, continued, in_ascii, quoted

BUILT_IN_CATEGORIES = 19  # Excel numbers ours on from these
LONGEST_HELP = 255
LONGEST_CATEGORY = 32  # [MS-OI29500] 2.1.572

_HEADER = """\
Attribute VB_Name = "HsFunctions"
' Generated from the declarations by hydrosheet.hosts.excel.wrappers. Do not edit.
' Every argument is Optional here, so that Python can say which required one is missing.
Option Explicit
"""


def category(function: Declaration) -> str:
    """Where the Function Wizard lists it: by its topic, or the first words of a long one."""
    words = f"hydrosheet: {function.topic}".split()
    while len(" ".join(words)) > LONGEST_CATEGORY or words[-1] in ("and", "of"):
        words.pop()
    return " ".join(words).rstrip(",")


def categories(declared: Sequence[Declaration]) -> list[str]:
    return sorted({category(function) for function in declared})


def argument_help(function: Declaration) -> list[str]:
    lines = (f"Optional. {a.help}" if a.optional else a.help for a in function.arguments)
    return [fitted(line, LONGEST_HELP) for line in lines]


def functions_module(declared: Sequence[Declaration]) -> str:
    numbers = {name: at for at, name in enumerate(categories(declared), BUILT_IN_CATEGORIES + 1)}
    return "\n".join([_HEADER, *(_wrapper(f, numbers[category(f)]) for f in declared)])


def _wrapper(function: Declaration, category_number: int) -> str:
    name, arguments = function.name, argument_names(function)
    head = continued((f"Optional {a}" for a in arguments), ",", f"Public Function {name}(")
    body = continued([quoted(name), *arguments], ",", f"    {name} = HsCall(Array(")
    description = quoted(fitted(in_ascii(function.summary), LONGEST_HELP))
    return (
        f"{head}) As Variant\n"
        f"Attribute {name}.VB_Description = {description}\n"
        f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{category_number}"\n'
        f"{body}))\n"
        "End Function\n"
    )


if __name__ == "__main__":
    module = functions_module(list(functions().values()))
    write_bytes(shipped("vba") / "HsFunctions.bas", module.encode("ascii"))
