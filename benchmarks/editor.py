"""Times the way from an edit to its diagnostics, through declcall-clangd and with clangd alone.

Usage: python benchmarks/editor.py [--clangd PROGRAM] [--repeat N]
"""

import argparse
import json
import queue
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import programs

from declcall_lower.editor import rpc


def seconds_per_edit(server: list[str], source: Path, text: str, repeat: int) -> float:
    """Each edit adds a declaration at the end."""
    source.write_text(text)
    inbox: queue.SimpleQueue[rpc.Json] = queue.SimpleQueue()
    with subprocess.Popen(server, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        stream = process.stdin
        rpc.listen(process.stdout, inbox.put)

        def diagnosed(method: str, params: rpc.Json, version: int) -> float:
            start = time.perf_counter()
            rpc.send(stream, {"method": f"textDocument/{method}", "params": params})
            while (found := inbox.get(timeout=300).get("params") or {}).get("version") != version:
                pass
            if errors := [each for each in found["diagnostics"] if each["severity"] == 1]:
                sys.exit(f"the file has errors: {errors}")
            return time.perf_counter() - start

        rpc.send(stream, {"id": 0, "method": "initialize", "params": {"capabilities": {}}})
        inbox.get(timeout=300)
        item = {"uri": source.as_uri(), "version": 1}
        diagnosed("didOpen", {"textDocument": item | {"languageId": "cpp", "text": text}}, 1)
        times = []
        for version in range(2, repeat + 2):
            time.sleep(0.5)
            text += f"int edit{version};\n"
            change = {
                "textDocument": item | {"version": version},
                "contentChanges": [{"text": text}],
            }
            times.append(diagnosed("didChange", change, version))
        stream.close()
    return statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clangd", default=shutil.which("clangd-22") or "clangd")
    parser.add_argument("--repeat", type=int, default=15)
    options = parser.parse_args()
    alone = [options.clangd, "--log=error", "--background-index=0"]
    ours = [str(Path(sys.executable).with_name("declcall-clangd")), "--clangd", *alone]
    by_hand = programs.with_sites(20, lowered=False)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.cpp")
        entry = {"directory": folder, "file": "in.cpp", "command": "g++ -std=c++23 -c in.cpp"}
        Path(folder, "compile_commands.json").write_text(json.dumps([entry]))
        base = seconds_per_edit(alone, source, by_hand, options.repeat)
        for name, text in (
            ("20 sites", programs.with_sites(20)),
            ("20 sites, one in a template", programs.with_a_template()),
            ("no sites", by_hand),
        ):
            seconds = seconds_per_edit(ours, source, text, options.repeat)
            print(f"{name + ' / clangd alone':<45} {seconds / base:5.2f}   {seconds:.3f} s")


if __name__ == "__main__":
    main()
