"""The libraries, as Debian installs them, and their copies in a scratch folder."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from .sites import SetupError

_PROGRAMS = Path(__file__).parent / "programs"


@dataclass(frozen=True)
class Library:
    package: str
    sources: Path
    program: str
    include: tuple[str, ...] = (".",)
    defines: tuple[str, ...] = ()

    def copy_to(self, folder: Path) -> list[str]:
        """Makes `library` and `main.cpp` in the folder, and returns the flags that build them."""
        if not self.sources.is_dir():
            raise SetupError(f"{self.sources} is missing: install {self.package}")
        library = folder / "library"
        shutil.copytree(self.sources, library / self.sources.name, dirs_exist_ok=True)
        shutil.copyfile(_PROGRAMS / self.program, folder / "main.cpp")
        return ["-std=c++23", *(f"-I{library / each}" for each in self.include), *self.defines]


LIBRARIES = {
    "fmt": Library(
        "libfmt-dev", Path("/usr/include/fmt"), "fmt.cpp", (".",), ("-DFMT_HEADER_ONLY",)
    ),
    "googletest": Library(
        "googletest",
        Path("/usr/src/googletest/googletest"),
        "googletest.cpp",
        ("googletest", "googletest/include"),
    ),
    "json": Library("nlohmann-json3-dev", Path("/usr/include/nlohmann"), "json.cpp"),
    "toml": Library("libtomlplusplus-dev", Path("/usr/include/toml++"), "toml.cpp"),
}
