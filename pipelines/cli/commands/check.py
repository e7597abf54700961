"""rbi check"""

import argparse
from pathlib import Path

from pipelines.cli.flags import add_as_of
from transforms.findings.refusal import Refusal

HELP = "Say how many of a folder's components would reach a risk, what stops the rest, and what to do next."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the register and every campaign's files")
    add_as_of(parser)
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--all", action="store_true", help="also show every sheet's columns, and every finding")
    what.add_argument("--draft", action="store_true", help="print an rbi.toml to complete, with the present settings")
    what.add_argument("--gaps", type=Path, metavar="FILE.xlsx", help="write a workbook that asks for what is missing")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the draft here; it may be DIR/rbi.toml")
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> int:
    if args.out and not args.draft:
        args.usage_error("--out goes with --draft")
    from pipelines.cli.warm_up import warm_up

    warm_up(will_publish=False)
    from pipelines.cli.check.account import account_lines
    from pipelines.cli.check.draft_output import print_draft, save_draft
    from pipelines.cli.check.gaps import gaps_lines
    from pipelines.cli.check.trial import try_folder
    from pipelines.cli.terminal import printable, tolerate_any_encoding

    tolerate_any_encoding()
    trial = try_folder(args.folder, args.as_of)
    if args.out:
        save_draft(trial, args.out)
    elif args.draft:
        print_draft(trial)
    elif args.gaps:
        print(*map(printable, gaps_lines(trial, args.gaps)), sep="\n")
    else:
        print(*map(printable, account_lines(trial, args.all)), sep="\n", flush=True)
        if trial.refusals:
            print(flush=True)
            raise Refusal(*trial.refusals)
    return 0
