"""A quick look at a file as it was written. It errs toward suspicion."""


def may_hold_new_syntax(text: str) -> bool:
    return "declcall" in text
