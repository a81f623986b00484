"""Generated C++: its templates, and its names."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING

from ..base import memo
from ..base.resources import resource_dir
from ..cache import stamps

if TYPE_CHECKING:
    import jinja2


@functools.cache
def environment() -> jinja2.Environment:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resource_dir("templates")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        auto_reload=False,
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
