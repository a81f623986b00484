"""Generated C++: its templates, and its names."""

from __future__ import annotations

import functools
import hashlib
from typing import TYPE_CHECKING

from ..resources import resource_dir

if TYPE_CHECKING:
    import jinja2

# What has been rendered. Filled from the cache, it spares a run the loading of jinja2.
RENDERED: dict[str, str] = {}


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
    key = repr((template, values))
    if key not in RENDERED:
        RENDERED[key] = _environment().get_template(f"{template}.cpp.jinja").render(values).strip()
    return RENDERED[key]


def digest(*content: object) -> str:
    """Hexadecimal digits for a generated name: the same content gives the same in any unit."""
    return hashlib.blake2b(repr(content).encode(), digest_size=6).hexdigest()
