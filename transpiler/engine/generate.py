"""Generated C++: its templates, and its names."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..base import compiled
from ..base.resources import resource_dir
from ..cache import stamps

if TYPE_CHECKING:
    import jinja2

# It is no character of Latin-1, and so in no text.
_BLANK = "\u2400"
_USUAL_TEMPLATES = (
    *("declcall/contest", "declcall/rival", "engine/answer", "engine/unanswered"),
    *("pointers/forwarding_shim", "pointers/redeclaring_thunk"),
)


@functools.cache
def environment() -> jinja2.Environment:
    import jinja2

    class CompiledTemplates(jinja2.BytecodeCache):
        def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
            with contextlib.suppress(KeyError):
                bucket.code = compiled.find(self._key(bucket))

        def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
            compiled.add(self._key(bucket), bucket.code)

        def _key(self, bucket: jinja2.bccache.Bucket) -> tuple[str, ...]:
            return "template", jinja2.__version__, bucket.key, bucket.checksum

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resource_dir("templates")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        auto_reload=False,
        bytecode_cache=CompiledTemplates(),
    )
    environment.filters["prefix"] = lambda text, prefix: f"{prefix}{text}"
    environment.filters["suffix"] = lambda text, suffix: f"{text}{suffix}"
    return environment


def load_usual_templates() -> None:
    for name in _USUAL_TEMPLATES:
        environment().get_template(f"{name}.cpp.jinja")


def render(template: str, **values: object) -> str:
    """The values are inserted as text, never read as a template.

    A template may ask of a string only whether it is empty. So it is rendered with a numbered blank
    for each, and the outcome serves all later runs, which need not load jinja2.
    """
    texts: list[str] = []
    shape = _with_blanks(values, texts)
    key = ("rendered", template, repr(shape))
    parts = compiled.recall(key, lambda: _filled(template, shape).split(_BLANK))
    parts[1::2] = (texts[int(number)] for number in parts[1::2])
    return "".join(parts).strip()


def _filled(template: str, values: Mapping[str, object]) -> str:
    return environment().get_template(f"{template}.cpp.jinja").render(values)


def _with_blanks(value: Any, texts: list[str]) -> Any:
    if type(value) is str and value:
        texts.append(value)
        return f"{_BLANK}{len(texts) - 1}{_BLANK}"
    if type(value) in (list, tuple):
        return type(value)([_with_blanks(each, texts) for each in value])
    if type(value) is dict:
        return {name: _with_blanks(each, texts) for name, each in value.items()}
    return value


def digest(*content: object) -> str:
    """Hexadecimal digits for a generated name: the same content gives the same in any unit."""
    return stamps.fingerprint(repr(content).encode())[:6].hex()
