"""Finds the folders of C++ text that ship with the package."""

import os


def resource_dir(name: str) -> str:
    """The path of `templates` or `runtime_headers`.

    A wheel holds them inside the package. In a checkout they stand beside it.
    """
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    installed = os.path.join(package, name)
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), name)
