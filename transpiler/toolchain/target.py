"""Gives libclang the target and the instruction sets of the user's compiler."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .dialect import for_front_end
from .options import Option
from .predefined import Predefined
from .verbose_log import VerboseLog

_X86 = re.compile(r"(x86_64|amd64|i[3-6]86)")
_X86_BASELINE = ("mmx", "sse", "sse2")
_X86_EXTENSIONS = """
    sse3 ssse3 sse4.1 sse4.2 sse4a avx avx2 fma fma4 xop f16c aes vaes pclmul vpclmulqdq gfni sha
    sha512 sm3 sm4 popcnt lzcnt bmi bmi2 tbm adx movbe crc32 rdrnd rdseed rtm prfchw fsgsbase
    xsave xsavec xsaves xsaveopt clflushopt clwb avxvnni avxvnniint8 avxvnniint16 avxifma
    avxneconvert avx512f avx512cd avx512dq avx512bw avx512vl avx512ifma avx512vbmi avx512vbmi2
    avx512vnni avx512bitalg avx512vpopcntdq avx512bf16 avx512fp16 avx512vp2intersect
    amx-tile amx-int8 amx-bf16
"""

_ARM_ARCHITECTURE = (
    r"-march=armv(4t|5te|6|6k|6s?-m|7|7-[arm]|7ve|7e-m|8-[ar]|8-m\.(base|main)|8\.1-m\.main"
    r"|9-a|8\.[1-9]-a|9\.[1-5]-a)"
)
# For each architecture, the options of GCC that Clang's driver takes too.
_GCC_FLAGS = {
    r"x86_64|amd64|i[3-6]86": r"-m(16|32|64|x32|long-double-(64|80|128)|align-double|rtd)",
    r"aarch64|arm64": r"-m(big|little)-endian",
    r"arm(?!64)|thumb": r"-m(thumb|arm|(big|little)-endian|abi=(aapcs|aapcs-linux|apcs-gnu))"
    r"|-mfloat-abi=(soft|softfp|hard)|-mfpu=(neon|neon-vfpv4|neon-fp-armv8|vfpv[34](-d16)?)"
    r"|-mfpu=fpv(4-sp|5-sp|5)-d16",
    r"powerpc|ppc": r"-m(32|64|(big|little)-endian|(no-)?(altivec|vsx)|long-double-(64|128))"
    r"|-mabi=(ieee|ibm)longdouble",
    r"riscv": r"-mabi=(lp64|ilp32)[fde]?",
    r"mips": r"-mabi=(32|n32|64)",
    r"sparc|s390": r"-m(32|64)",
}
_RISC_V_BASE = re.compile(r"-march=rv(32|64)(g|[ie]m?a?f?d?)c?v?")
# Clang declares the types and the intrinsics of these only where the target has them.
_ARM_FEATURES = {
    "__ARM_NEON": "neon",
    "__ARM_FEATURE_MVE": "mve",
    "__ARM_FEATURE_CRC32": "crc",
    "__ARM_FEATURE_AES": "aes",
    "__ARM_FEATURE_SHA2": "sha2",
    "__ARM_FEATURE_DOTPROD": "dotprod",
    "__ARM_FEATURE_FP16_SCALAR_ARITHMETIC": "fullfp16",
    "__ARM_FEATURE_FP16_FML": "fp16fml",
    "__ARM_FEATURE_BF16_VECTOR_ARITHMETIC": "bf16",
    "__ARM_FEATURE_MATMUL_INT8": "i8mm",
    "__ARM_FEATURE_SVE": "sve",
    "__ARM_FEATURE_SVE2": "sve2",
}
_MVE_WITH_FLOATING_POINT = 3
_SVE_GRANULE_BITS = 128


def target_arguments(options: Sequence[Option], log: VerboseLog, macros: Predefined) -> list[str]:
    """Arguments that libclang knows, whatever processor names the user's compiler knows."""
    if log.family == "clang":
        target = next((o.value for o in options if o.name == "-triple" and o.value), log.target)
        arguments = [] if _X86.match(target) else list(_of_clang(options))
    else:
        target = log.target
        arguments = list(_of_gcc([option.name for option in options], target))
    if _X86.match(target):
        arguments += _x86_instruction_sets(macros)
    else:
        arguments += _arm_instruction_sets(macros)
    return [f"--target={target}", *arguments]


def _of_clang(options: Sequence[Option]) -> Iterator[str]:
    """The processor is left out: libclang rejects a name that is newer than it is."""
    for name, value, _ in options:
        if value and name in ("-target-feature", "-target-abi", "-mfloat-abi"):
            yield from for_front_end(name, value)


def _of_gcc(names: Sequence[str], target: str) -> Iterator[str]:
    known = "|".join(flags for each, flags in _GCC_FLAGS.items() if re.match(each, target))
    for name in (name for name in names if name.startswith("-m")):
        architecture = name.partition("+")[0]
        if re.fullmatch(known, name):
            yield name
        elif architecture.startswith("-march=arm") and re.fullmatch(
            _ARM_ARCHITECTURE, architecture
        ):
            yield architecture
        elif base := _RISC_V_BASE.match(name):
            yield base[0]


def _arm_instruction_sets(macros: Predefined) -> Iterator[str]:
    """The predefined macros tell what `-mcpu`, `-march` and the compiler's defaults came to."""
    features = [feature for macro, feature in _ARM_FEATURES.items() if macro in macros.builtin]
    if macros.number("__ARM_FEATURE_MVE") == _MVE_WITH_FLOATING_POINT:
        features.append("mve.fp")
    for feature in features:
        yield from for_front_end("-target-feature", f"+{feature}")
    if scale := macros.number("__ARM_FEATURE_SVE_BITS") // _SVE_GRANULE_BITS:
        yield from for_front_end(f"-mvscale-min={scale}", f"-mvscale-max={scale}")


def _x86_instruction_sets(macros: Predefined) -> list[str]:
    """The predefined macros tell what `-march`, `-mavx2` and the compiler's defaults came to."""

    def is_on(name: str) -> bool:
        return f"__{name.upper().replace('.', '_').replace('-', '_')}__" in macros.builtin

    if not macros.describes_the_target:
        return []
    return [
        *(f"-m{name}" if is_on(name) else f"-mno-{name}" for name in _X86_BASELINE),
        *(f"-m{name}" for name in _X86_EXTENSIONS.split() if is_on(name)),
    ]
