"""The module and import directives of preprocessed text."""

from __future__ import annotations

import re
from typing import NamedTuple

from .lexer import IDENTIFIER
from .words import find_words

# [cpp.pre]: the keyword starts a line, and the next token tells a directive from a use of the name.
_DIRECTIVE = re.compile(
    r"[ \t]*(?P<export>export[ \t]+)?(?P<keyword>module|import)\b"
    rf'(?=[ \t]*(?:{IDENTIFIER}|[;"<]|:(?!:)))(?P<rest>[^;\n]*)(?P<end>;?)'
)
_NAME = re.compile(rf"(?:{IDENTIFIER}|[.:])+")


class Import(NamedTuple):
    """The name of a partition starts with that of its module. A header unit has none."""

    name: str | None
    offset: int


class ModuleDirectives(NamedTuple):
    """`name` is what the unit declares, and `fragment` the span of its `module;`.

    `start` is the offset of the first directive, and `purview` that of the module declaration.
    """

    start: int | None = None
    name: str | None = None
    purview: int | None = None
    is_importable: bool = False
    fragment: tuple[int, int] | None = None
    imports: tuple[Import, ...] = ()


def primary_name(name: str | None) -> str:
    return (name or "").partition(":")[0]


def module_directives(text: str) -> ModuleDirectives:
    found, imports = ModuleDirectives(), list[Import]()
    for word in find_words(text, "module|import") if "module" in text or "import" in text else ():
        match = _DIRECTIVE.match(text, text.rfind("\n", 0, word.start()) + 1)
        if not match or match.start("keyword") != word.start():
            continue
        at = word.start()
        if found.start is None:
            found = found._replace(start=match.start())
        name = "".join(match["rest"].partition("[")[0].split())
        if match["keyword"] == "import":
            name = primary_name(found.name) + name if name.startswith(":") else name
            imports.append(Import(name if match["end"] and _NAME.fullmatch(name) else None, at))
        elif not name:
            found = found._replace(fragment=(at, match.end()))
        elif name != ":private":
            is_importable = bool(match["export"]) or ":" in name
            found = found._replace(name=name, purview=at, is_importable=is_importable)
            imports += [] if is_importable else [Import(name, at)]
    return found._replace(imports=tuple(imports))
