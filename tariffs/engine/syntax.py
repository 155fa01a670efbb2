"""Reads a formula's text into a Python syntax tree, remembering where each part was written."""

import ast
import re
from dataclasses import dataclass

from .messages import Message, echo, gettext_noop

LONGEST_FORMULA = 500
DEEPEST_NESTING = 30

_TOKEN = re.compile(
    r"""(?P<space>\s+)
    |(?P<number>[0-9]{1,13}(?:\.[0-9]{1,20})?(?![0-9A-Za-z_.]))
    |(?P<name>[A-Za-z][A-Za-z0-9_]*)
    |(?P<text>"[^"\n]*"|'[^'\n]*'|“[^”\n]*”)
    |(?P<sign><=|>=|<>|!=|==|[-+*/()<>=,;\[\]])""",
    re.VERBOSE,
)
_WORDS = {"and", "or", "not", "in"}
_SPREADSHEET_SIGNS = {"=": "==", "<>": "!=", ";": ","}


class FormulaError(Exception):
    def __init__(self, position: int, message: Message) -> None:
        self.position = position
        self.message = message


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    position: int


class Syntax:
    """Every name, number and text reaches the tree as a placeholder, so nothing typed is ever Python."""

    def __init__(self, formula: str) -> None:
        if len(formula) > LONGEST_FORMULA:
            template = gettext_noop("A formula may be at most %(limit)s characters long. Split it into steps.")
            raise FormulaError(LONGEST_FORMULA, Message(template, limit=LONGEST_FORMULA))
        self._tokens: dict[int, Token] = {}
        source = ""
        for token in _tokenise(formula):
            self._tokens[len(source)] = token
            source += (token.text if token.kind == "sign" else f"t{len(source)}") + " "
        try:
            self.tree = ast.parse(source, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError) as error:
            offset = getattr(error, "offset", None)
            position = self._position_at(offset - 1) if offset and offset <= len(source) else len(formula) + 1
            template = gettext_noop("The formula cannot be read here. Check its brackets, commas and signs.")
            raise FormulaError(position, Message(template)) from None
        if _depth(self.tree) > DEEPEST_NESTING:
            raise FormulaError(1, Message(gettext_noop("The formula is nested too deeply. Split it into steps.")))

    def token(self, node: ast.AST) -> Token | None:
        return self._tokens[node.col_offset] if isinstance(node, ast.Name) else None

    def position(self, node: ast.expr) -> int:
        return self._position_at(node.col_offset)

    def _position_at(self, offset: int) -> int:
        return max((token.position for start, token in self._tokens.items() if start <= offset), default=1)


def _tokenise(formula: str) -> list[Token]:
    tokens = []
    at = 0
    while at < len(formula):
        match = _TOKEN.match(formula, at)
        if match is None:
            template = gettext_noop("“%(text)s” cannot be used here. Write numbers like 12.5 and put text in quotes.")
            raise FormulaError(at + 1, Message(template, text=echo(formula[at:].split()[0][:12])))
        kind = str(match.lastgroup)
        text = match[0]
        if kind == "name":
            text = text.lower()
            kind = "sign" if text in _WORDS else kind
        elif kind == "text":
            text = text[1:-1]
        elif kind == "sign":
            text = _SPREADSHEET_SIGNS.get(text, text)
        if kind != "space":
            tokens.append(Token(kind, text, at + 1))
        at = match.end()
    return tokens


def _depth(node: ast.AST) -> int:
    depth = 0
    level = [node]
    while level:
        depth = depth + 1
        level = [child for parent in level for child in ast.iter_child_nodes(parent)]
    return depth
