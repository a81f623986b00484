"""What the text around an expression says about it, without parsing the enclosing code."""

from __future__ import annotations

import re

from .brackets import Group, SyntaxProblem, read_group
from .lexer import IDENTIFIER, Token, code_tokens

_WINDOW = 600
_UNEVALUATED = re.compile(r"\b(?:decltype|sizeof|noexcept)\s*\(\s*\Z")
_LAMBDA_DECLARATOR = re.compile(
    r"(?<![\w\]])(?<!operator )\[[^\[\]]*\]\s*(?P<head><[^()]*>)?\s*"
    r"\((?P<parameters>.*?)\)[\w\s()]*->(?P<result>.*)\Z",
    re.DOTALL,
)


def statement_before(text: str, offset: int) -> str:
    """The start of the statement or declaration that holds `offset`, within reason."""
    window = text[max(offset - _WINDOW, 0) : offset].replace("{}", "()")
    window = window[max(map(window.rfind, ";{}")) + 1 :]
    return re.sub(r"(?m)^#.*", "", window) if "#" in window else window


def token_after(text: str, offset: int) -> str:
    return next((t.text for t in code_tokens(text, offset) if t.kind != "directive"), "")


def is_statement(text: str, start: int, end: int) -> bool:
    """Whether the expression is a whole statement, whose value nothing uses."""
    if token_after(text, end) != ";" or re.compile(r"\s*;\s*\}\s*\)").match(text, end):
        return False
    return statement_before(text, start).strip() in ("", "else", "do")


def is_plainly_unevaluated(text: str, start: int, end: int) -> bool:
    """Whether the expression is the whole operand of `decltype` or the like."""
    is_operand = _UNEVALUATED.search(text, max(start - 32, 0), start)
    return bool(is_operand) and token_after(text, end) == ")"


def may_be_in_signature(text: str, offset: int) -> bool:
    """Whether the expression may be part of a function's declarator."""
    before = statement_before(text, offset)
    while (simpler := re.sub(r"<[^<>]*>|\([^()]*\)", " ", before)) != before:
        before = simpler
    if re.search(r"\b(?:return|static_assert|if|using)\b|(?<![=!<>])(?<!operator)=(?!=)", before):
        return False
    return bool(re.search(r"\b(?:decltype|requires|noexcept|template)\b|->|<|\A\s*\Z", before))


def is_template_argument(text: str, start: int, end: int) -> bool:
    """Whether the expression seems to be one, or to initialize a name that is used as one."""
    if _in_angle_brackets(text, start) and token_after(text, end) in (">", ">>", ",", "..."):
        return True
    variable = re.search(rf"({IDENTIFIER})\s*=\s*\Z", statement_before(text, start))
    if variable is None:
        return False
    uses = re.finditer(rf"[<,:]\s*({re.escape(variable[1])})\s*[<>,]", text)
    return any(_in_angle_brackets(text, use.start(1)) for use in uses)


def _in_angle_brackets(text: str, offset: int) -> bool:
    depth = 0
    for mark in reversed(re.findall(r"->|<<|[<>()]", statement_before(text, offset))):
        depth += (mark in (">", ")")) - (mark in ("<", "("))
        if depth < 0:
            return bool(mark == "<")
    return False


def braces_after(text: str, offset: int) -> Group | None:
    """The body of the class or lambda that starts at `offset`."""
    tokens = code_tokens(text, offset)
    try:
        for token in tokens:
            if token.text == ";":
                break
            if token.text in ("(", "[", "{") and (group := read_group(token, tokens)).text == "{}":
                return group
    except SyntaxProblem:
        pass
    return None


def token_at(text: str, offset: int) -> Token:
    return next(code_tokens(text, offset))


def parentheses_at(text: str, offset: int) -> Group | None:
    """The parentheses that the next token opens."""
    tokens = code_tokens(text, offset)
    opener = next((token for token in tokens if token.kind != "directive"), None)
    try:
        return read_group(opener, tokens) if opener and opener.text == "(" else None
    except SyntaxProblem:
        return None


def open_parenthesis(text: str, offset: int) -> int | None:
    """The offset of the parenthesis that is open there, unless a statement or a brace is nearer."""
    depth = 0
    while offset > 0:
        line_start = text.rfind("\n", 0, offset) + 1
        for token in reversed([*code_tokens(text, line_start, offset)]):
            depth += (token.text in (")", "}")) - (token.text in ("(", "{"))
            if depth < 0 or (depth == 0 and token.text == ";"):
                return token.start if token.text == "(" else None
        offset = line_start - 1
    return None


def is_in_result_of_generic_lambda(text: str, offset: int) -> bool:
    """Whether the place is in the trailing return type of a lambda with a template parameter."""
    match = _LAMBDA_DECLARATOR.search(statement_before(text, offset))
    if match is None or re.search(r"\brequires\b", match["result"]):
        return False
    return bool(match["head"] or re.search(r"\bauto\b", match["parameters"]))
