"""Generated C++: its templates, and its names."""

from __future__ import annotations

import contextlib
import functools
from typing import TYPE_CHECKING

from ..base import compiled, memo
from ..base.resources import resource_dir
from ..cache import stamps

if TYPE_CHECKING:
    import jinja2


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


def render(template: str, **values: object) -> str:
    """The values are inserted as text, never read as a template."""

    def fill() -> str:
        return environment().get_template(f"{template}.cpp.jinja").render(values).strip()

    return str(memo.recall((template, values), fill))


def digest(*content: object) -> str:
    """Hexadecimal digits for a generated name: the same content gives the same in any unit."""
    return stamps.fingerprint(repr(content).encode())[:6].hex()
