"""Generated C++: its templates, and its names."""

from __future__ import annotations

import functools
import hashlib
from typing import TYPE_CHECKING

from ..resources import resource_dir

if TYPE_CHECKING:
    import jinja2


@functools.cache
def _environment() -> jinja2.Environment:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resource_dir("templates")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        auto_reload=False,
    )
    environment.filters["prefix"] = lambda text, prefix: f"{prefix}{text}"
    return environment


def render(template: str, **values: object) -> str:
    """The values are inserted as text, never read as a template."""
    return _environment().get_template(f"{template}.cpp.jinja").render(values).strip()


def digest(*content: object) -> str:
    """Hexadecimal digits for a generated name: the same content gives the same in any unit."""
    return hashlib.blake2b(repr(content).encode(), digest_size=6).hexdigest()
