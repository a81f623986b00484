"""What the tool writes for each file of `golden`: the code and its explanation, or the errors.

After a change that is meant to alter them, renew the files and read their diff:

    DECLCALL_RENEW=1 .venv/bin/pytest tests/test_golden.py
"""

import os
import re
from pathlib import Path

import pytest

GOLDEN = Path(__file__).parent / "golden"


@pytest.mark.parametrize("source", sorted(GOLDEN.glob("*.cpp")), ids=lambda path: path.stem)
def test_the_output_is_as_recorded(workspace, gcc, source):
    enable = [f"--enable={name}" for name in re.findall(r"// enable: (.*)", source.read_text())]
    done = workspace.tool(source.name, "--compiler", gcc, "--explain", *enable, cwd=GOLDEN)
    assert done.returncode == (1 if source.name.startswith("error_") else 0), done.stderr
    actual, recorded = f"{done.stdout}{done.stderr}", source.with_suffix(".expected")
    if os.environ.get("DECLCALL_RENEW"):
        recorded.write_text(actual)
    assert actual == recorded.read_text()
    if done.returncode == 0:
        output = workspace.write("out.cpp", done.stdout)
        workspace.succeed(gcc, "-std=c++23", "-Wall", "-Wextra", "-Werror", "-c", output)
