"""Finds the messages that source code marks for translation. bin/messages and the documents' wording share it."""

import ast
import re
from collections.abc import Iterable, Iterator

from babel.messages import Message
from django.utils.translation.template import templatize

MARKER = re.compile(r"_|(?P<plural>n)?(?P<context>p)?gettext(?:_lazy|_noop)?")
_STRING = r"""u?(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")"""
_TEMPLATE_CALL = re.compile(rf"\b(?:_|n?p?gettext)\((?:{_STRING}|, ?|count)+\)")


def messages_in_nodes(nodes: Iterable[ast.AST]) -> Iterator[Message]:
    """Read from the syntax tree, because xgettext and Babel both miss a call inside an f-string."""
    for call in nodes:
        if not isinstance(call, ast.Call):
            continue
        marker = MARKER.fullmatch(getattr(call.func, "id", "") or getattr(call.func, "attr", ""))
        if not marker:
            continue
        wanted = 1 + bool(marker["plural"]) + bool(marker["context"])
        texts = [str(part.value) for part in call.args[:wanted] if isinstance(part, ast.Constant) and part.value]
        if len(texts) == wanted:
            context = texts.pop(0) if marker["context"] else None
            yield Message(tuple(texts) if marker["plural"] else texts[0], context=context)


def messages_in_python(source: str) -> Iterator[Message]:
    return messages_in_nodes(ast.walk(ast.parse(source)))


def messages_in_template(source: str) -> Iterator[Message]:
    return messages_in_python("\n".join(_TEMPLATE_CALL.findall(templatize(source))))
