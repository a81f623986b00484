"""Map the source folders onto the package: pyproject.toml cannot both rename and discover."""

from compileall import compile_dir
from glob import glob

from setuptools import Distribution, find_namespace_packages, setup
from setuptools.command.build_py import build_py

FOLDERS = {
    "declcall_lower": "transpiler",
    "declcall_lower.templates": "templates",
    "declcall_lower.runtime_headers": "runtime_headers",
}


class WithEditableData(Distribution):
    """An editable install asks for `has_data`, which setuptools lacks, and so skips data files."""

    has_data = Distribution.has_data_files


class WithEditableBytecode(build_py):
    """pip compiles an ordinary install. An editable one may run where no bytecode is written."""

    def run(self):
        super().run()
        if self.editable_mode:
            compile_dir(FOLDERS["declcall_lower"], quiet=2)


packages = list(FOLDERS)
for package, folder in FOLDERS.items():
    found = find_namespace_packages(folder, exclude=["*__pycache__"])
    packages += [f"{package}.{name}" for name in found]

setup(
    distclass=WithEditableData,
    cmdclass={"build_py": WithEditableBytecode},
    packages=packages,
    package_dir=FOLDERS,
    package_data={
        name: ["*"] if name.startswith(tuple(FOLDERS)[1:]) else ["*.peg", "py.typed"]
        for name in packages
    },
    # CMake looks in the share folder beside each bin folder on PATH.
    data_files=[("share/cmake/declcall-lower", sorted(glob("cmake/*.cmake")))],
)
