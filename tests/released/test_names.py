"""What has been released stays: names, argument orders, defaults, options, columns, words, flags.

After adding any of them, `python tests/regenerate.py` adds it to the record, and removes nothing.
"""

import json
from pathlib import Path

import typer

import hydrosheet
from hydrosheet.cells.catalogue import functions
from hydrosheet.cli import app
from hydrosheet.core.kinds import Choice, Number, Table, TableResult
from hydrosheet.templates.catalogue import templates

RECORD = Path(__file__).with_name("names.txt")


def facts_of(prefix, kind):
    if isinstance(kind, Number):
        yield f"{prefix} in {' '.join(dict.fromkeys(kind.quantity.symbols)) or 'no unit'}"
    elif isinstance(kind, Choice):
        yield from (f"{prefix} takes {option}" for option in kind.options)
    elif isinstance(kind, Table):
        for column in kind.columns:
            yield from facts_of(f"{prefix} column {column.name}", column.kind)
    else:
        yield prefix


def result_columns(function):
    """A workbook reads a table of results by position."""
    outputs = [at for at, argument in enumerate(function.arguments) if argument.name == "output"]
    calls = {"": function.example}
    for at in outputs:
        args = [*function.example, *[None] * at]
        calls = {o: [*args[:at], o] for o in function.arguments[at].kind.options}
    for output, args in calls.items():
        if isinstance(result := hydrosheet.call(function.name, *args), list):
            for place, heading in enumerate(result[0], 1):
                if isinstance(heading, str):
                    yield " ".join(f"{function.name} gives {output} {place} {heading}".split())
            if len(result[0]) == 2:  # a summary, whose lines a workbook looks up by their words
                words = (row[0] for row in result[1:] if isinstance(row[0], str))
                yield from (" ".join(f"{function.name} says {output} {w}".split()) for w in words)


def public_facts():
    yield from (f"hydrosheet.{name}" for name in hydrosheet.__all__)
    for function in functions().values():
        if isinstance(function.result, TableResult):
            yield from result_columns(function)
        for place, argument in enumerate(function.arguments, 1):
            name = f"{function.name} {place} {argument.name}"
            name += f"={json.dumps(argument.default)}" if argument.optional else ""
            yield from [name] if argument.name == "units" else facts_of(name, argument.kind)
    for name, command in typer.main.get_command(app).commands.items():
        yield from (f"hydrosheet {name} {flag}" for p in command.params for flag in p.opts)
    yield from (f"template {name}" for name in templates())


def recorded():
    return set(RECORD.read_text(encoding="utf-8").splitlines())


def test_nothing_released_has_gone_or_moved():
    assert sorted(recorded() - set(public_facts())) == []


def test_everything_public_is_recorded():
    assert sorted(set(public_facts()) - recorded()) == [], "run: python tests/regenerate.py"


if __name__ == "__main__":
    lines = sorted({*public_facts(), *(recorded() if RECORD.exists() else ())})
    RECORD.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
