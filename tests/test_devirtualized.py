"""Devirtualized pointers: the symbols that are trusted, the refusals, and other builds."""

import re

import pytest

from declcall_lower.pointers.mangling import is_portable


@pytest.mark.parametrize(
    "symbol",
    [
        "_ZN6Device3sumEiz",
        "__ZN6Device3sumEiz",
        "_ZNVKO1AclEPKcRA3_iPFviEz",
        "_ZN3Log5printB5cxx11ERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEEz",
        "_ZN12_GLOBAL__N_11AILin3EL4Mode1EJcPK5SmallEE1fEiz",
        "_ZN1A1fESt6vectorIiSaIiEEz",
    ],
)
def test_a_name_of_the_common_grammar_is_trusted(symbol):
    assert is_portable(symbol)


@pytest.mark.parametrize(
    "symbol",
    [
        "_ZN4SinkILDnEE4takeEiz",
        "_ZN4SinkILPi0EE4takeEM1AKFvvEz",
        "_ZN4SinkIXadL_Z6anchorEEE4takeEiz",
        "_ZN4SinkILd3ff0000000000000EE4takeEiz",
        "_ZN4SinkI3$_0E4takeEiz",
        "_ZN4SinkIN1AUt_EE4takeEiz",
        "_ZN4SinkIiE4nameB5cxx11Ez",
        "_ZZ4mainEN5Local1fEiz",
        "_ZN1A1fEDv4_fz",
        "_ZN1A1fEDF32_z",
        "_ZN1A",
        "chosen_by_the_user",
        "",
    ],
)
def test_any_other_name_is_not(symbol):
    assert not is_portable(symbol)


def test_an_ellipsis_is_refused_where_compilers_mangle_differently(workspace, compiler):
    source = """
    template <auto> struct Sink { virtual int take(int, ...) { return 0; } };
    auto site(Sink<nullptr>& sink) { return declcall(sink.Sink<nullptr>::take(1)); }
    """
    assert re.search("main.cpp:3:.*no way to point to", workspace.refuse(source, compiler))


def test_a_shim_is_refused_where_gcc_needs_a_template_argument(workspace, gcc):
    source = """
    namespace { template <class> struct Sink { virtual int take(int, ...) { return 0; } }; }
    template <auto> struct Holder {};
    Holder<declcall(Sink<int>().Sink<int>::take(1))> holder;
    """
    assert re.search("main.cpp:4:.*no way to point to", workspace.refuse(source, gcc))


def test_a_class_that_is_passed_in_registers_is_not_relayed_by_address(workspace, clang):
    source = """
    struct [[clang::trivial_abi]] Handle {
        int id;
        Handle(int number) : id(number) {}
        Handle(Handle&&) : id(-1) {}
        ~Handle() {}
    };
    struct Base { virtual int take(Handle handle) { return handle.id; } };
    struct Derived : Base { int take(Handle) override { return -1; } };
    int main() {
        Derived object;
        return (object.*declcall(object.Base::take(1)))(7) - 7;
    }
    """
    workspace.lower_and_run(source, clang, flags=["-O2"])


def test_the_pointers_cross_a_library_with_hidden_visibility(workspace, compiler):
    header = """
    #define API __attribute__((visibility("default")))
    struct API Pin { Pin() = default; Pin(Pin&&) = delete; };
    struct API Base {
        virtual int plain(int n) { return n; }
        virtual int pinned(Pin);
        virtual int listed(int n, ...);
    };
    API int in_library(Base&);
    static int total(Base& object) {
        return (object.*declcall(object.Base::plain(1)))(1)
            + (object.*declcall(object.Base::pinned(Pin())))(Pin())
            + (object.*declcall(object.Base::listed(1)))(4, 0);
    }
    """
    library = """
    int Base::pinned(Pin) { return 2; }
    int Base::listed(int n, ...) { return n; }
    int in_library(Base& object) { return total(object); }
    """
    main = """
    struct Derived : Base {
        int plain(int) override { return 0; }
        int pinned(Pin) override { return 0; }
        int listed(int, ...) override { return 0; }
    };
    int main() { Derived object; return total(object) + in_library(object) - 14; }
    """
    flags = ["-O2", "-fPIC", "-fvisibility=hidden", "-fvisibility-inlines-hidden"]
    lowered = workspace.lower(header + library, compiler, flags=flags)
    shared = workspace.root / "libbase.so"
    workspace.succeed(compiler, "-std=c++23", *flags, "-shared", lowered, "-o", shared)
    lowered = workspace.lower(header + main, compiler, flags=flags)
    workspace.succeed(compiler, "-std=c++23", *flags, lowered, shared, "-o", "program")
    workspace.succeed("./program")
