"""Gives libclang the target and the instruction sets of the user's compiler."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .options import Option

_X86 = re.compile(r"(x86_64|amd64|i[3-6]86)")
_X86_FLAGS = re.compile(r"-m(16|32|64|x32|long-double-(64|80|128)|(no-)?ms-bitfields)")
_X86_BASELINE = ("mmx", "sse", "sse2")
_X86_EXTENSIONS = """
    sse3 ssse3 sse4.1 sse4.2 sse4a avx avx2 fma fma4 xop f16c aes vaes pclmul vpclmulqdq gfni sha
    sha512 sm3 sm4 popcnt lzcnt bmi bmi2 tbm adx movbe crc32 rdrnd rdseed rtm prfchw fsgsbase
    xsave xsavec xsaves xsaveopt clflushopt clwb avxvnni avxvnniint8 avxvnniint16 avxifma
    avxneconvert avx512f avx512cd avx512dq avx512bw avx512vl avx512ifma avx512vbmi avx512vbmi2
    avx512vnni avx512bitalg avx512vpopcntdq avx512bf16 avx512fp16 avx512vp2intersect
    amx-tile amx-int8 amx-bf16
"""

_ARM_ARCHITECTURE = re.compile(
    r"-march=armv(6|6-m|7|7-[arm]|7e-m|8-[ar]|9-a|8\.[1-9]-a|9\.[1-5]-a)"
)
_ARM_EXTENSION = re.compile(
    r"(no)?(crc|crypto|aes|sha2|sha3|sm4|fp|simd|fp16|fp16fml|bf16|dotprod|i8mm|lse|rcpc|sve|sve2)"
)
_OTHER_FLAGS = re.compile(
    r"""-m(32|64|thumb|arm|big-endian|little-endian|(no-)?(altivec|vsx))
    | -mfloat-abi=(soft|softfp|hard) | -mfpu=(neon|neon-vfpv4|neon-fp-armv8|vfpv[34](-d16)?)
    | -mabi=((lp64|ilp32)[fde]?|ieeelongdouble|ibmlongdouble)
    | -march=rv(32|64)(g|im?a?f?d?)c?v?""",
    re.VERBOSE,
)


def target_arguments(options: Sequence[Option], target: str, text: bytes) -> list[str]:
    """Arguments that libclang knows, whatever processor names the user's compiler knows."""
    names = [option.name for option in options if option.name.startswith("-m")]
    arguments = [f"--target={target}"]
    if _X86.match(target):
        return [*arguments, *filter(_X86_FLAGS.fullmatch, names), *_x86_instruction_sets(text)]
    for name in names:
        architecture, *extensions = name.split("+")
        if _OTHER_FLAGS.fullmatch(name):
            arguments.append(name)
        elif _ARM_ARCHITECTURE.fullmatch(architecture):
            if target.startswith(("aarch64", "arm64")):
                architecture = "+".join(
                    [architecture, *filter(_ARM_EXTENSION.fullmatch, extensions)]
                )
            arguments.append(architecture)
    return arguments


def _x86_instruction_sets(text: bytes) -> list[str]:
    """The predefined macros tell what `-march`, `-mavx2` and the compiler's defaults came to."""
    end = re.search(rb'^# \d+ "<command.line>"', text, re.MULTILINE)
    defined = set(re.findall(rb"#define __(\w+)__ 1\n", text[: end.start() if end else 0]))

    def is_on(name: str) -> bool:
        return name.upper().replace(".", "_").replace("-", "_").encode() in defined

    if not defined:  # As under -undef.
        return []
    return [
        *(f"-m{name}" if is_on(name) else f"-mno-{name}" for name in _X86_BASELINE),
        *(f"-m{name}" for name in _X86_EXTENSIONS.split() if is_on(name)),
    ]
