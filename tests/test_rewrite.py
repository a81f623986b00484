"""Rewrites compose, and the source map round-trips. No compiler runs."""

from hypothesis import given, settings
from hypothesis import strategies as st

from declcall_lower.rewrite.plan import Copy, Keep, Owned, Rewrite
from declcall_lower.rewrite.rendering import rendered
from declcall_lower.rewrite.source_map import line_directive
from declcall_lower.source.file import Renumbering

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=200)
# Each is a function of the text that it rewrites, written with Keep and Copy.
FORMS = {
    "wrap": lambda kept, copied: ["(", kept, ")"],
    "repeat": lambda kept, copied: ["[", copied, "|", kept, "]"],
    "move": lambda kept, copied: ["<", copied, ">"],
    "replace": lambda kept, copied: ["X"],
    "delete": lambda kept, copied: [],
}
WORDS = st.text("abc \n", min_size=1, max_size=4)
# A tree is a word, or the name of a form with the trees that it rewrites.
TREES = st.recursive(
    WORDS,
    lambda inner: st.tuples(
        st.sampled_from(sorted(FORMS)), st.lists(inner, min_size=1, max_size=3)
    ),
    max_leaves=8,
)
FORESTS = st.lists(TREES, min_size=1, max_size=4)


def flatten(forest, start=0):
    """The text, its rewrites with the outer ones first, and the result of applying them by hand."""
    text, rewrites, result = "", [], ""
    for tree in forest:
        if isinstance(tree, str):
            text, result = text + tree, result + tree
            continue
        form, begin = FORMS[tree[0]], start + len(text)
        inner_text, inner_rewrites, inner_result = flatten(tree[1], begin)
        end = begin + len(inner_text)
        rewrites += [Rewrite(begin, end, form(Keep(begin, end), Copy(begin, end))), *inner_rewrites]
        text += inner_text
        result += "".join(form(inner_result, inner_result))
    return text, rewrites, result


@SEEDED
@given(FORESTS)
def test_nested_rewrites_compose_as_functions_do(forest):
    text, rewrites, result = flatten(forest)
    assert rendered(text, rewrites).text == result


@SEEDED
@given(FORESTS, st.randoms(use_true_random=False))
def test_the_order_of_rewrites_of_different_text_does_not_matter(forest, random):
    text, rewrites, _ = flatten(forest)
    distinct = list({(each.start, each.end): each for each in rewrites}.values())
    shuffled = random.sample(distinct, len(distinct))
    assert rendered(text, shuffled).chunks == rendered(text, distinct).chunks


@SEEDED
@given(FORESTS)
def test_the_source_map_round_trips(forest):
    text, rewrites, _ = flatten(forest)
    lowered = rendered(text, rewrites)
    positions = lowered.positions(range(len(text)))
    for offset, position in positions.items():
        assert lowered.origin(position)[0] == offset
    for position, character in enumerate(lowered.text):
        offset, chunk = lowered.origin(position)
        if chunk.is_generated:
            assert offset in {rewrite.start for rewrite in rewrites}
        else:
            assert text[offset] == character == lowered.text[positions[offset]]
            assert positions[offset] == position or not chunk.is_in_place


def test_a_copy_takes_the_quiet_form_and_keeps_the_outer_owner():
    inner = Rewrite(2, 3, [Owned("inner", ["loud"])], quiet=[Owned("inner", ["quiet"])])
    outer = Rewrite(0, 4, [Owned("outer", [Copy(0, 4), " ", Keep(0, 4)])])
    lowered = rendered("f(x)", [outer, inner])
    assert lowered.text == "f(quiet) f(loud)"
    assert lowered.origin(lowered.text.index("quiet"))[1].owner == "outer"
    assert lowered.origin(lowered.text.index("loud"))[1].owner == "inner"


def test_a_line_directive_counts_on_from_those_of_the_file():
    own = [Renumbering(line=5, presumed=100, quoted_name='"b.y"')]
    assert line_directive('a".cpp', 4, own) == r'#line 4 "a\".cpp"'
    assert line_directive("a.cpp", 7, own) == '#line 102 "b.y"'
