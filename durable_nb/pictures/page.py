"""Pictures set out in rows on a page, each under its title."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from .geometry import bounds
from .labels import Label
from .picture import SMALL_FONT_SIZE, Picture, Point

GAP, LINE, TITLE_SIZE = 26, 19, 15


@dataclass(frozen=True)
class Line:
    """A line of text, placed by its middle."""

    label: Label
    at: Point
    size: float


@dataclass(frozen=True)
class Page:
    """Each picture with the shift that puts it in its place, and the text around them."""

    pictures: list[tuple[Picture, Point]]
    lines: list[Line]
    width: float
    height: float


def set_out(pictures: Sequence[Picture], widest: float = 940) -> Page:
    """Left to right, in as many rows as it takes."""
    placed, lines = [], []
    x = top = bottom = width = 0.0
    for picture in pictures:
        left, upper, across, down = bounds(picture)
        column = max(across, picture.title.size()[0] * TITLE_SIZE * 0.95)
        column = max(column, 200 * bool(picture.caption))
        if x and x + column > widest:
            x, top = 0, bottom + GAP / 2
        y, middle = top, x + column / 2
        if picture.title.text:
            lines.append(Line(picture.title, (middle, y + 12), TITLE_SIZE))
            y += LINE + 7
        placed.append((picture, (middle - across / 2 - left, y - upper)))
        y += down
        for paragraph in picture.caption.splitlines():
            for text in textwrap.wrap(paragraph, int(column / (0.45 * SMALL_FONT_SIZE))):
                lines.append(Line(Label(text), (middle, y + LINE / 2), SMALL_FONT_SIZE + 1))
                y += LINE
        bottom, width = max(bottom, y), max(width, x + column)
        x += column + GAP
    return Page(placed, lines, max(width, 1), max(bottom, 1))
