"""When two spellings are the same name or title, and when they are nearly so."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches

from .notes import quoted


def tidy(text: str) -> str:
    """The text as it is shown: no stray spaces, and nothing invisible."""
    visible = re.sub("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]", "", text)
    return " ".join(unicodedata.normalize("NFC", visible).split())


def key(text: str) -> str:
    """What all spellings of a title share. A phone curls apostrophes and a laptop does not.

    >>> key(" Alice’s  ADVENTURES ,Part 1")
    "alice's adventures,part 1"
    """
    plain = unicodedata.normalize("NFKC", tidy(text)).casefold()
    return re.sub(" ?([,:-]) ?", r"\1", plain.translate(str.maketrans("‘’ʼ“”‐–—", "'''\"\"---")))


def suggestion(text: str, known: Mapping[str, str]) -> str:
    """A question that offers the nearest of the known titles (by their keys), if one is near.

    >>> suggestion("Hobit", {"the hobbit": "The Hobbit"}), suggestion("Kim", {"emma": "Emma"})
    (' Did you mean "The Hobbit"?', '')
    """
    sought = _bare(key(text))
    titles = {_bare(other): known[other] for other in sorted(known)}
    near = get_close_matches(sought, titles, n=1, cutoff=0.75) or [
        # One may be the other cut short, as "Frankenstein" is of its full title.
        other
        for other in titles
        if f" {sought} " in f" {other} " or f" {other} " in f" {sought} "
    ]
    return f" Did you mean {quoted(titles[near[0]])}?" if near else ""


def _bare(title: str) -> str:
    """A key without its punctuation or article, and short enough to compare quickly."""
    words = re.sub(r"\W+", " ", title[:100]).strip() or title[:100]
    return re.sub("^(the|an?) ", "", words)
