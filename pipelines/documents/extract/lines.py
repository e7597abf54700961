"""Gather a page's characters into phrases, and its phrases into lines. Lengths are in points."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from pdfplumber.page import Page
from pdfplumber.utils.text import extract_words

Shape = dict[str, Any]  # A character, word or edge, as pdfplumber gives it.
NUMBER = re.compile(r"[-+−<>~]?[.,]?\d[\d.,]*[%\"*]?")
NO_READING = re.compile(r"n/?a|n/[mr]|[-–—]+", re.IGNORECASE)
SHORT_ID = re.compile(r"[A-Z]{0,4}[-.]?\d[\w.-]*")

# Shares of the height of the type.
OVERPRINT_SHIFT = 0.12
LETTER_GAP = 0.15
SPACE_GAP = 0.4
WORD_GAP = 0.65
LINE_DRIFT = 0.45


@dataclass(frozen=True)
class Phrase:
    """Words that stand too close to be in different cells."""

    text: str
    left: float
    right: float

    @property
    def is_number(self) -> bool:
        return is_number(self.text)


@dataclass(frozen=True)
class Line:
    phrases: list[Phrase]
    middle: float
    height: float

    @property
    def has_value(self) -> bool:
        return any(is_value(phrase.text) for phrase in self.phrases)

    @property
    def starts_with_id(self) -> bool:
        return is_id(self.phrases[0].text)

    def gap_below(self, above: "Line") -> float:
        """The white space between two lines, as a share of the height of their type."""
        return (self.middle - above.middle) / ((self.height + above.height) / 2 or 1) - 1


def is_number(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None


def is_value(text: str) -> bool:
    """A number, or a mark that stands for one."""
    return is_number(text) or NO_READING.fullmatch(text) is not None


def is_id(text: str) -> bool:
    return SHORT_ID.fullmatch(text) is not None


def read_lines(page: Page) -> tuple[list[Line], list[Line]]:
    """The lines that run as most of the page's text does, and those that run another way."""
    by_turns: dict[int, list[Shape]] = defaultdict(list)
    for char in _printed_once(page.chars):
        along_x, along_y = char["matrix"][:2]
        by_turns[round(math.atan2(along_y, along_x) / (math.pi / 2)) % 4].append(char)
    main: list[Line] = []
    sideways: list[Line] = []
    for turns, _ in Counter({turns: len(chars) for turns, chars in by_turns.items()}).most_common():
        chars = [_upright(char, turns) for char in by_turns[turns]]
        edges = [_upright(edge, turns) for edge in page.edges]
        # The order of printing keeps apart two texts that run into each other.
        words = extract_words(chars, use_text_flow=True, x_tolerance_ratio=LETTER_GAP)
        (sideways if main else main).extend(_lines(words, [edge for edge in edges if edge["x1"] - edge["x0"] < 1]))
    return main, sideways


def _printed_once(chars: Iterable[Shape]) -> Iterable[Shape]:
    """Some programs make bold type by printing it again, slightly shifted."""
    seen: dict[tuple[str, int], list[Shape]] = defaultdict(list)
    for char in chars:
        shift = OVERPRINT_SHIFT * max(char["width"], char["height"])
        band = int(char["top"] // 4)
        near = (other for step in (-1, 0, 1) for other in seen[char["text"], band + step])
        if not any(abs(other["x0"] - char["x0"]) < shift > abs(other["top"] - char["top"]) for other in near):
            seen[char["text"], band].append(char)
            yield char


def _upright(shape: Shape, turns: int) -> Shape:
    left, right, top, bottom = shape["x0"], shape["x1"], shape["top"], shape["bottom"]
    for _ in range(turns):
        left, right, top, bottom = -bottom, -top, left, right
    box = {"x0": left, "x1": right, "top": top, "doctop": top, "bottom": bottom}
    return shape | box | {"upright": True, "size": bottom - top}


def _lines(words: list[Shape], rules: list[Shape]) -> list[Line]:
    def middle(word: Shape) -> float:
        return float(word["top"] + word["bottom"]) / 2

    groups: list[list[Shape]] = []
    for word in sorted(words, key=middle):
        if groups and middle(word) - middle(groups[-1][0]) <= LINE_DRIFT * word["height"]:
            groups[-1].append(word)
        else:
            groups.append([word])
    lines = []
    for group in groups:
        level = middle(group[len(group) // 2])
        borders = [rule["x0"] for rule in rules if rule["top"] < level < rule["bottom"]]
        lines.append(Line(_phrases(group, borders), level, max(word["height"] for word in group)))
    return lines


def _phrases(words: list[Shape], borders: list[float]) -> list[Phrase]:
    """A ruled line can part two close words, but nothing depends on there being one."""
    phrases: list[Phrase] = []
    for word in sorted(words, key=lambda word: word["x0"]):
        phrase = Phrase(word["text"], word["x0"], word["x1"])
        if phrases:
            last = phrases[-1]
            gap = (phrase.left - last.right) / (word["height"] or 1)
            widest = SPACE_GAP if phrase.is_number and is_number(last.text.split()[-1]) else WORD_GAP
            if -LETTER_GAP < gap < widest and not any(last.right - 1 < x < phrase.left + 1 for x in borders):
                space = " " if gap > LETTER_GAP / 2 else ""
                phrases[-1] = replace(last, text=last.text + space + phrase.text, right=phrase.right)
                continue
        phrases.append(phrase)
    return phrases
