"""YAML as LLVM's tools write and read it."""

from __future__ import annotations

from typing import Any

import yaml

_NO_WRAPPING = 1 << 30


class _Dumper(yaml.SafeDumper):
    """Older releases of LLVM read a line break only as an escape."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        style = "'" if text.isprintable() else '"'
        return self.represent_scalar(
            "tag:yaml.org,2002:str", text, None if text.isalpha() else style
        )


_Dumper.add_representer(str, _Dumper.represent_text)


def load(data: bytes) -> dict[str, Any]:
    """Each scalar is a string. Text that is no mapping gives an empty one."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        found = yaml.load(data.decode(errors="replace"), loader)
    except yaml.YAMLError:
        return {}
    return found if isinstance(found, dict) else {}


def dump(document: dict[str, Any]) -> bytes:
    text = yaml.dump(
        document,
        Dumper=_Dumper,
        allow_unicode=True,
        sort_keys=False,
        explicit_start=True,
        explicit_end=True,
        width=_NO_WRAPPING,
    )
    return text.encode()
