"""Read the audit trail as an auditor does: work out each printed equation from its printed numbers."""

import math
import re
from datetime import date

FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "log10", "sinh", "cosh", "pi")} | {
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "round": lambda value: math.floor(value + 0.5),
    "Phi": lambda z: math.erfc(-z / math.sqrt(2)) / 2,
}
NUMBER = r"-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?"
STEP = re.compile(rf"  (?P<label>\S.*?)  +(?P<value>{NUMBER})(?= |$)[^=\[]*(?:= (?P<equation>[^\[]*))?")


def steps(text):
    """Each line of the working that gives a number: its label, the number, and its equation if it has one."""
    working = text[text.index("\nSteel and required thickness") :] if "\nSteel and" in text else ""
    for line in re.sub(r"\n {30,}", " ", working).splitlines():
        if match := STEP.match(line):
            yield match["label"], float(match["value"].replace(",", "")), (match["equation"] or "").strip()


def calculated(equation):
    def days(match):
        return str((date.fromisoformat(match[2]) - date.fromisoformat(match[1])).days)

    python = re.sub(r"days\((\S+) to (\S+?)\)", days, equation).replace(" x ", " * ").replace("^", "**")
    return eval(python, {"__builtins__": {}}, FUNCTIONS)
