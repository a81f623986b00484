"""Map the source folders onto the package: pyproject.toml cannot both rename and discover."""

from setuptools import find_namespace_packages, setup

FOLDERS = {
    "declcall_lower": "transpiler",
    "declcall_lower.templates": "templates",
    "declcall_lower.runtime_headers": "runtime_headers",
}

packages = list(FOLDERS)
for package, folder in FOLDERS.items():
    found = find_namespace_packages(folder, exclude=["*__pycache__"])
    packages += [f"{package}.{name}" for name in found]

setup(
    packages=packages,
    package_dir=FOLDERS,
    package_data={
        name: ["*"] if name.startswith(tuple(FOLDERS)[1:]) else ["*.peg", "py.typed"]
        for name in packages
    },
)
