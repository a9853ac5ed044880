"""Write the files that stogs itself supplies. With --check, only say whether they are current."""

import inspect
import sys
from pathlib import Path

import click

import stogs
from stogs.cli.main import COMMANDS
from stogs.cli.main import stogs as group
from stogs.papers import PAPERS

NOTICE = "<!-- Written by docs/generate.py. -->"


def command_section(name: str) -> str:
    context = click.Context(group)
    command = group.get_command(context, name)
    assert command is not None
    description, _, examples = inspect.cleandoc(command.help or "").partition("\b\nExamples:\n")
    records = [each.get_help_record(context) for each in command.params if isinstance(each, click.Option)]
    rows = [
        "| `{}` | {} |".format(*(text.replace("|", "\\|") for text in record)) for record in records if record
    ]
    return "\n\n".join(
        [
            f"## stogs {name}",
            f"`stogs {name} {' '.join(command.collect_usage_pieces(context))}`",
            description.strip(),
            f"```sh\n{inspect.cleandoc(chr(10) + examples)}\n```",
            "\n".join(["| Option | Meaning |", "| --- | --- |", *rows]).replace("$", "\\$"),
        ]
    )


def commands() -> str:
    opening = (
        "Results go to standard output or to `-o FILE`, messages to standard error, and `-` is standard\n"
        "input. The exit status is 0 for done, 1 if the answer is no (a row differs, a file is stale, no\n"
        "convergence), 2 for bad usage or unreadable input, and 130 after Ctrl-C. A closed pipe gives 0."
    )
    return "\n\n".join([NOTICE, "# Commands", opening, *map(command_section, COMMANDS)]) + "\n"


def errata() -> str:
    sections = [
        NOTICE,
        "# Errata",
        "The rows that `stogs audit` finds to differ. See [the papers](papers.md).",
    ]
    for name in PAPERS:
        lines = stogs.audit(name).render("markdown").splitlines()
        sections += [f"## {name}", "\n".join(line for line in lines if "| match |" not in line)]
    return "\n\n".join(sections) + "\n"


def differing_rows() -> str:
    """The marks of `table --paper`, which would otherwise have to run the audit."""
    rows = [(name, row) for name in PAPERS for row in stogs.audit(name).rows if row.verdict != "match"]
    return "paper,n,l,m\n" + "".join(f"{name},{row.n},{row.l},{row.m}\n" for name, row in rows)


FILES = {
    "docs/commands.md": commands,
    "docs/errata.md": errata,
    "stogs/papers/differing_rows.csv": differing_rows,
}


def main() -> int:
    stale = []
    for name, content in FILES.items():
        path, text = Path(__file__).parents[1] / name, content()
        if "--check" not in sys.argv:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            stale.append(path.name)
            print(f"{path.name} is stale: run python docs/generate.py", file=sys.stderr)
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main())
