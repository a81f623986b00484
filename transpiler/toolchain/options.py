"""Reads a GCC-style command line, and drops what has no place in a preprocessing run."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..base.errors import SetupError


class _Names:
    """A `*` stands for any ending. Every command loads these, and a pattern is slow to compile."""

    def __init__(self, text: str) -> None:
        self._whole = frozenset(text.split())
        self._starts = tuple(name[:-1] for name in self._whole if name.endswith("*"))

    def __contains__(self, name: str) -> bool:
        return name in self._whole or name.startswith(self._starts)


# Each of these environment variables has the preprocessor write a depfile.
DEPFILE_VARIABLES = ("DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES")
# Each of these adds a folder to the search for headers.
FOLDER_OPTIONS = ("-I", "-iquote", "-isystem", "-idirafter")
# Options whose value is the next word. Those in _JOINABLE may also have it attached.
_JOINABLE = ("-D", "-U", "-I", "-MF", "-MT", "-MQ", "-MJ", "-x", "-include", "-imacros")
_SEPARATE = _Names("""
    -A -B -D -F -I -L -T -U -e -l -o -u -x -z -MF -MT -MQ -MJ -Xlinker -Xassembler -Xanalyzer
    -Xarch_* -Xopenmp-target* -Tbss -Tdata -Ttext -specs --specs --stdlib --rtlib -stdlib++-isystem
    -imultiarch -include -include-pch -imacros -isystem -isystem-after -iquote -idirafter -iprefix
    -iwithprefix -iwithprefixbefore -isysroot -iwithsysroot -imultilib -iframework -ivfsoverlay
    -arch -aux-info -cxx-isystem -dependency-file -dumpbase -dumpbase-ext -dumpdir -framework
    -gcc-toolchain -mllvm -resource-dir -target -wrapper -rpath -install_name -index-store-path
    -compatibility_version -current_version -undefined -working-directory -ccc-install-dir
    --assert --config --dumpbase --dumpbase-ext --dumpdir --embed-dir --embed-directory --entry
    --for-assembler --for-linker --force-link --include-prefix --include-with-prefix
    --include-with-prefix-after --include-with-prefix-before --library-directory --param --prefix
    --sysroot -serialize-diagnostics --serialize-diagnostics
""")
# The same for the command that the driver gives its front end.
_SEPARATE_IN_FRONT_END = r"""(?x)
    -[DUIox] | -i(nclude|macros|system|quote|dirafter|prefix|sysroot) | -main-file-name
    | -(triple|target-(cpu|feature|abi)|mfloat-abi|pic-level|stack-protector)
    | -f(template-depth|constexpr-(depth|steps)|bracket-depth|operator-arrow-depth)"""
_LONG_FORMS = {
    "--define-macro": "-D",
    "--undefine-macro": "-U",
    "--include-directory": "-I",
    "--include-directory-after": "-idirafter",
    "--include": "-include",
    "--imacros": "-imacros",
    "--language": "-x",
    "--output": "-o",
    "--std": "-std=",
}
_UNWANTED = _Names(
    # They write files, or pick another stage or language.
    """
    -c -S -E -x -o -M* -save-temps* --save-temps* -save-stats* --save-stats* -fsyntax-only -emit-*
    --compile --assemble --preprocess --precompile --analyze --dependencies --user-dependencies
    --write-dependencies --write-user-dependencies -aux-info -dependency-file
    -serialize-diagnostics --serialize-diagnostics -ftime-trace* -ftime-report* -fdump-* -dump*
    -fdeps-* -fmodules* -fmodule-* -fcxx-modules -fprebuilt-module-path=*
    """
    # They change the shape of the preprocessed text.
    """
    -P -C -CC --no-line-commands --comments* -fdirectives-only -fpreprocessed -fpch-preprocess
    -fworking-directory -fdebug-cpp -frewrite-includes -frewrite-imports -fuse-line-directives
    -fminimize-whitespace -fkeep-system-includes
    """
    # They change the messages, or leave the job undone.
    """
    -Werror* -Wfatal-errors -pedantic-errors --pedantic-errors -H -v -### --help* --version
    -print-* --print-* -fdiagnostics-* -fno-diagnostics-* -fcolor-diagnostics
    -fno-color-diagnostics -fcaret-diagnostics -fno-caret-diagnostics -fshow-column
    -fno-show-column -fshow-source-location -fno-show-source-location -fmessage-length=*
    -ftabstop=*
    """
)
# These change the shape of the text too.
_UNWANTED_FAMILY = re.compile(r"-d[DIMNU]+|-g(?!cc-).*")
_SOURCE_FILE = r"(?s)[^-].*\.(c|cc|cp|cpp|cxx|c\+\+|C|ii|h|hh|hpp|hxx)|-"


class Option(NamedTuple):
    """One option. `via` is `-Xpreprocessor` or `-Xclang` if it goes past the driver."""

    name: str
    value: str | None = None
    via: str | None = None

    def words(self) -> list[str]:
        if self.value is None:
            own = [self.name]
        elif self.value and self.name in ("-D", "-U", "-I"):
            own = [self.name + self.value]
        else:
            own = [self.name, self.value]
        return [part for word in own for part in (self.via, word)] if self.via else own


class _Word(NamedTuple):
    text: str
    via: str | None
    place: range


def parse(flags: Iterable[str]) -> list[Option]:
    """Pair options with their values, looking inside `-Wp,`, `-Xpreprocessor` and `-Xclang`."""
    return [option for option, _ in locate(flags)]


def locate(flags: Iterable[str]) -> Iterator[tuple[Option, range]]:
    """Each option, with the indices of the flags that spell it. Those of one `-Wp,` share it."""
    words = _unwrap(flags)
    for word, via, place in words:
        name, equals, attached = word.partition("=")
        long_form = _LONG_FORMS.get(name)
        if long_form and equals:
            option = Option(long_form, attached, via)
        # The preprocessor's own -MD takes the file name that the driver's does not.
        elif long_form or word in _SEPARATE or (via and word in ("-MD", "-MMD")):
            value = _value_of(word, words)
            option = Option(long_form or word, value.text, via)
            place = range(place.start, value.place.stop)
        elif prefix := next((p for p in _JOINABLE if word.startswith(p)), None):
            option = Option(prefix, word.removeprefix(prefix), via)
        elif word.startswith("-o") and not word.startswith("-objc"):
            option = Option("-o", word[2:], via)
        else:
            option = Option(word, None, via)
        if option.name == "-std=":
            option = Option(f"-std={option.value}", None, via)
        yield option, place


def parse_front_end(words: Iterable[str]) -> tuple[Option, ...]:
    rest, is_separate = iter(words), re.compile(_SEPARATE_IN_FRONT_END).fullmatch
    return tuple(Option(word, next(rest, "") if is_separate(word) else None) for word in rest)


def is_on(names: Sequence[str], on: str, *off: str) -> bool:
    """Whether `on` is the last of these options. `-fno-x` always counts against `-fx`."""
    rivals = (on, f"{on[:2]}no-{on[2:]}", *off)
    return next((name for name in reversed(names) if name in rivals), None) == on


def last_value(names: Sequence[str], prefix: str) -> str | None:
    return next((n.removeprefix(prefix) for n in reversed(names) if n.startswith(prefix)), None)


def is_standard(option: Option) -> bool:
    return option.name.startswith("-std=") or option.name == "-ansi"


def for_preprocessing(flags: Sequence[str]) -> tuple[str, ...]:
    """The flags that bear on the meaning of the source, with a standard among them."""
    # The output differs a little if this warning is on.
    named = ("-Wunused-macros" if flag == "-Werror=unused-macros" else flag for flag in flags)
    options = [option for option in parse(named) if not _is_unwanted(option.name)]
    if len(machines := {option.value for option in options if option.name == "-arch"}) > 1:
        raise SetupError(
            f"one command compiles for {len(machines)} machines with -arch, and a call may reach "
            "another function on each: build for one at a time, and join the results with lipo"
        )
    for option in options:
        is_operand = option.via is None and (option.name == "-" or option.name[:1] != "-")
        if is_operand and re.fullmatch(_SOURCE_FILE, option.name):
            raise SetupError(
                f"'{option.name}' is among the compiler flags, but a run lowers one input file"
            )
    # Given a precompiled header alone, Clang's -E prints the header that it was made from.
    forced = {
        f"{o.value}{end}" for o in options if o.name == "-include" for end in (".pch", ".gch")
    }
    options = [o for o in options if not (o.name == "-include-pch" and o.value in forced)]
    if not any(map(is_standard, options)):
        options.append(Option("-std=c++23"))
    return tuple(word for option in options for word in option.words())


def module_flags(flags: Iterable[str]) -> tuple[str, ...]:
    """Those that tell where modules are. `for_preprocessing` leaves them out."""
    return tuple(flag for flag in flags if flag.startswith(("-fmodule", "-fprebuilt-module-path=")))


def for_lowering(flags: Sequence[str]) -> tuple[str, ...]:
    return for_preprocessing(flags) + module_flags(flags)


def bypassing_precompiled_headers(flags: Sequence[str]) -> list[str]:
    """Hide `-include` from the driver: Clang's would swap in a `.pch` or `.gch` beside it."""
    options = [
        option._replace(via=option.via or "-Xpreprocessor") if option.name == "-include" else option
        for option in parse(flags)
    ]
    return [word for option in options for word in option.words()]


def _is_unwanted(name: str) -> bool:
    return name in _UNWANTED or bool(_UNWANTED_FAMILY.fullmatch(name))


def _unwrap(flags: Iterable[str]) -> Iterator[_Word]:
    words = (_Word(flag, None, range(index, index + 1)) for index, flag in enumerate(flags))
    for word in words:
        text, _, place = word
        if text in ("-Xpreprocessor", "-Xclang"):
            yield _Word(_value_of(text, words).text, text, range(place.start, place.stop + 1))
        elif text.startswith("-Wp,"):
            yield from (_Word(part, "-Xpreprocessor", place) for part in text.split(",")[1:])
        else:
            yield word


def _value_of(name: str, words: Iterator[_Word]) -> _Word:
    value = next(words, None)
    if value is None:
        raise SetupError(f"the compiler flag '{name}' needs a value")
    return value
