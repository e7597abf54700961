"""rbi whatif"""

import argparse
from pathlib import Path

from pipelines.cli.flags import add_as_of

HELP = "See what a changed input would do to risk and due dates. Nothing is published."
EXAMPLE = "example: rbi whatif DIR --component V-101/Shell --set operating_pressure_psig=150 --inspect thinning=A"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLE
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder of input files")
    which = parser.add_argument_group("which components (each may be repeated; default: all)")
    for name in ("component", "equipment", "unit", "site"):
        which.add_argument(f"--{name}", action="append", default=[], metavar="ID")
    what = parser.add_argument_group("what changes (each may be repeated)")
    for flag, kind, form, meaning in (
        ("--set", _pair, "COLUMN=VALUE", "a register cell, in any unit; no value makes it blank"),
        ("--setting", _pair, "KEY=VALUE", "a key of rbi.toml"),
        ("--inspect", _graded, "MECHANISM=GRADE[@DATE]", "one more inspection; default: on the as-of date"),
        ("--drop-inspection", str, "MECHANISM[@DATE]", "leave out that inspection, or all for the mechanism"),
    ):
        what.add_argument(flag, action="append", default=[], type=kind, metavar=form, help=meaning)
    add_as_of(parser)
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="also write every result, before and after")
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> int:
    if not (args.set or args.setting or args.inspect or args.drop_inspection):
        args.usage_error("say what changes, with --set, --setting, --inspect or --drop-inspection")
    for pairs in (args.set, args.setting):
        if len(dict(pairs)) < len(pairs):
            args.usage_error("give each column or key one value; run again to try another")

    from pipelines.cli.warm_up import warm_up

    warm_up(will_publish=False)
    from pipelines.assets.execute import rehearsal
    from pipelines.cli.terminal import tolerate_any_encoding
    from pipelines.cli.whatif import comparison_lines
    from pipelines.documents.output import replacing, write_safe_csv
    from transforms.findings.refusal import Refusal
    from transforms.intake.loading import load_basis
    from transforms.whatif import Changes, Choice, Inspection, what_if

    tolerate_any_encoding()
    basis = load_basis(args.folder, args.as_of)
    if args.out and args.out.resolve().is_relative_to(args.folder.resolve()):
        raise Refusal(f"{args.out} is in the input folder, where a run would read it. Give --out a path outside it.")
    added = [Inspection(mechanism, *_dated(grade)) for mechanism, grade in args.inspect]
    dropped = [Inspection(mechanism, date=day) for mechanism, day in map(_dated, args.drop_inspection)]
    with rehearsal(args.folder, args.as_of) as rehearsed:
        inputs = rehearsed.inputs()
    comparison = what_if(
        inputs,
        basis,
        Choice(args.component, args.equipment, args.unit, args.site),
        Changes(dict(args.set), dict(args.setting), [*dropped, *added]),
    )
    print(*comparison_lines(comparison, args.as_of), sep="\n")
    if args.out:
        with replacing(args.out) as scratch:
            write_safe_csv(comparison.rows, scratch)
        print(f"Wrote {args.out}")
    return 0


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (equals and name.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name.strip(), value.strip()


def _graded(text: str) -> tuple[str, str]:
    mechanism, _, grade = text.partition("=")
    if not (mechanism.strip() and _dated(grade)[0]):
        raise argparse.ArgumentTypeError(f"{text!r} is not like thinning=A or thinning=A@2025-06-30")
    return mechanism.strip(), grade


def _dated(text: str) -> tuple[str, str | None]:
    what, _, day = text.partition("@")
    return what.strip(), day.strip() or None
