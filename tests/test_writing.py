"""The atomic write."""

import os
import stat
from pathlib import Path

import pytest

from declcall_lower.base.errors import SetupError
from declcall_lower.emit.writing import Destination


@pytest.fixture(autouse=True)
def source(workspace):
    return workspace.write("in.cpp", "input")


def write(path, sources=()):
    Destination(path, "in.cpp").write(b"new", sources)


def test_a_reader_of_the_old_file_never_sees_the_new(workspace):
    with workspace.write("out.cpp", "old").open() as reader:
        write("out.cpp")
        assert reader.read() == "old"
    assert Path("out.cpp").read_text() == "new"
    assert workspace.files() == ["in.cpp", "out.cpp"]


def test_mode_follows_the_umask():
    previous = os.umask(0o027)
    try:
        write("out.cpp")
    finally:
        os.umask(previous)
    assert stat.S_IMODE(os.stat("out.cpp").st_mode) == 0o640


def test_longest_file_name():
    write("a" * 255)
    assert Path("a" * 255).read_text() == "new"


def test_a_link_is_written_through():
    os.mkdir("real")
    os.symlink("real/out.cpp", "link.cpp")
    write("link.cpp")
    assert os.path.islink("link.cpp")
    assert Path("real/out.cpp").read_text() == "new"


def test_a_fifo_is_written_in_place_and_never_removed():
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write("pipe")
        assert reader.read() == b"new"
    Destination("pipe", "in.cpp").discard()
    assert Path("pipe").is_fifo()


def test_the_null_device_is_a_stream():
    destination = Destination(os.devnull, "in.cpp")
    assert destination.folder is None
    assert not destination.holds_a_file()


def test_an_open_descriptor_is_appended_to(workspace):
    with workspace.write("log", "old ").open("a") as log:
        write(f"/dev/fd/{log.fileno()}")
    assert Path("log").read_text() == "old new"


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_input_is_refused_under_another_name(link):
    link("in.cpp", "alias.cpp")
    with pytest.raises(SetupError, match="it is the input"):
        Destination("alias.cpp", "in.cpp")


def test_a_dependency_is_refused(workspace):
    header = workspace.write("a.hpp", "header")
    with pytest.raises(SetupError, match="the input includes it"):
        write("a.hpp", [str(header)])
    assert header.read_text() == "header"


@pytest.mark.parametrize(
    "path", ["absent/out.cpp", "in.cpp/out.cpp", ".", "absent/", "", "a" * 300]
)
def test_unwritable_is_found_up_front(workspace, path):
    with pytest.raises(SetupError, match="cannot write"):
        Destination(path, "in.cpp")
    assert workspace.files() == ["in.cpp"]


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")
def test_read_only_folder():
    os.mkdir("closed", 0o555)
    with pytest.raises(SetupError, match="Permission denied"):
        Destination("closed/out.cpp", "in.cpp")


def test_a_failed_write_leaves_nothing(workspace, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    workspace.write("out.cpp", "old")
    monkeypatch.setattr(os, "replace", fail)
    with pytest.raises(SetupError, match="No space left"):
        write("out.cpp")
    assert workspace.files() == ["in.cpp"]
