"""rbi extract"""

import argparse
from importlib.util import find_spec
from pathlib import Path

from transforms.findings.refusal import Refusal

HELP = "Turn a PDF into a workbook with a sheet per page, to be compared with the print. It overwrites nothing."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pdf", type=Path, metavar="FILE.pdf", help="the report to extract")
    parser.add_argument("--out", type=Path, metavar="FILE.xlsx", help="the workbook (default: beside the PDF)")


def run(args: argparse.Namespace) -> int:
    if find_spec("pdfplumber") is None:
        raise Refusal('rbi extract needs pdfplumber. Install it with: python -m pip install "pdfplumber>=0.11,<1"')
    from pipelines.cli.terminal import counted, printable, tolerate_any_encoding
    from pipelines.documents.extract.pages import read_pages
    from pipelines.documents.extract.workbook import write_workbook

    tolerate_any_encoding()
    out = args.out or args.pdf.parent / f"{args.pdf.stem}.xlsx"
    if out.suffix.lower() != ".xlsx":
        raise Refusal(f"{out} is not the name of a workbook. Give --out a name that ends in .xlsx.")
    pages = read_pages(args.pdf)
    if out.exists():
        raise Refusal(f"{out} already exists, and may hold corrections. Give another name with --out.")
    write_workbook(pages, printable(args.pdf.name), out)

    doubtful = sum(bool(page.doubts) for page in pages)
    textless = sum(not page.rows and not page.doubts for page in pages)
    print(printable(f"Wrote {out}: {counted(len(pages), 'page')}, {doubtful} doubtful, {textless} with no text."))
    for page in pages:
        if page.doubts or not page.rows:
            print(f"  Page {page.number}. {page.verdict}")
    print("Compare each sheet that you need with the print, then clear its cell A1. Until then a run passes it over.")
    return 0
