"""Finds the numbers of a formula or a band that could be read in two ways."""

import re
from dataclasses import dataclass, field

_QUOTED = re.compile(r""""[^"]*"|'[^']*'|“[^”]*”""")
_POINT_OR_THOUSANDS = re.compile(r"(?<!\w)(?<![0-9]\.)[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9]|\.[0-9])")
_PIECES = re.compile(
    r"""(?P<opening>(?:\b[A-Za-z]\w*\s*)?)[(\[]
    |(?P<closing>[)\]])
    |(?P<pair>(?<![\w.])[0-9.]+(?:,[0-9.]+)+)
    |[,;]""",
    re.VERBOSE,
)
_COMMA_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")
# With fewer arguments than this, the function could not spare one to make 1,5 a single number.
_SPARE_FROM = {"min": 3, "max": 3, "round": 2}


def doubtful_points(text: str) -> list[str]:
    """Such as 30.000, which is thirty here and thirty thousand in many decrees."""
    return _POINT_OR_THOUSANDS.findall(_QUOTED.sub("", text))


@dataclass
class _Bracket:
    function: str
    arguments: int = 1
    pairs: list[str] = field(default_factory=list)

    def doubt(self) -> str:
        if self.function == "in":
            return next(filter(_COMMA_THOUSANDS.search, self.pairs), "")
        has_one_to_spare = self.function in _SPARE_FROM and self.arguments >= _SPARE_FROM[self.function]
        return self.pairs[0] if self.pairs and has_one_to_spare else ""


def doubtful_comma(formula: str) -> str:
    """Such as the 30,000 of `max(premium, 30,000)`, which would be 30 and 0."""
    brackets: list[_Bracket] = []
    for piece in _PIECES.finditer(_QUOTED.sub('""', formula)):
        if piece["opening"] is not None:
            brackets.append(_Bracket(piece["opening"].strip().lower()))
        elif not brackets:
            if piece["pair"]:
                return piece["pair"]
        elif piece["closing"]:
            if doubt := brackets.pop().doubt():
                return doubt
        elif piece["pair"]:
            brackets[-1].arguments += piece["pair"].count(",")
            brackets[-1].pairs.append(piece["pair"])
        else:
            brackets[-1].arguments += 1
    return ""
