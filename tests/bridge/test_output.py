import errno
import tempfile
from pathlib import Path

import pytest

from bridge.output import check_destination, write_together
from mappings.elements import InputError


def writing(text):
    return {name: lambda path: path.write_text(text) for name in ("a", "b")}


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


@pytest.fixture
def earlier(tmp_path):
    for name in ("a", "b", "notes"):
        (tmp_path / name).write_text("old")
    return contents(tmp_path)


def test_a_new_folder_is_made_only_by_writing(tmp_path):
    out = tmp_path / "deep" / "out"
    check_destination(out, "ab", [])
    assert contents(tmp_path) == {}
    assert write_together(out, writing("new")) == (out / "a", out / "b")
    assert (contents(tmp_path), contents(out)) == ({"deep": False}, {"a": "new", "b": "new"})
    assert out.stat().st_mode == out.parent.stat().st_mode


def test_other_files_are_left_alone(tmp_path, earlier):
    write_together(tmp_path, writing("new"))
    assert contents(tmp_path) == earlier | {"a": "new", "b": "new"}


@pytest.mark.parametrize("folder", [".", "fresh/out"])
@pytest.mark.parametrize(
    ("fault", "reported"),
    [(OSError(errno.ENOSPC, "No space left"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_writer_changes_nothing(tmp_path, earlier, folder, fault, reported):
    def fail(path):
        path.write_text("half")
        raise fault

    with pytest.raises(reported):
        write_together(tmp_path / folder, writing("new") | {"b": fail})
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize("failing_move", range(4))
def test_a_locked_file_leaves_the_earlier_output_whole(tmp_path, earlier, monkeypatch, failing_move):
    replace, moves = Path.replace, iter(range(100))

    def locked(origin, target):
        if next(moves) == failing_move:
            raise PermissionError(errno.EACCES, "In use")
        return replace(origin, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="Close any program"):
        write_together(tmp_path, writing("new"))
    assert contents(tmp_path) == earlier


def test_files_and_folders_in_the_way_are_found_early(tmp_path, earlier):
    (tmp_path / "c").mkdir()
    for folder in (tmp_path / "a", tmp_path / "a" / "out"):
        with pytest.raises(InputError, match="is a file"):
            check_destination(folder, "ab", [])
    with pytest.raises(InputError, match="a folder stands"):
        check_destination(tmp_path, "c", [])
    with pytest.raises(InputError, match="overwrite this input"):
        check_destination(tmp_path, "ab", [tmp_path / "c" / ".." / "b"])


def test_an_unwritable_folder_is_found_early(tmp_path, monkeypatch):
    def refuse(**_):  # permissions alone do not stop an administrator
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(tempfile, "mkdtemp", refuse)
    with pytest.raises(InputError, match="cannot be written to: Permission denied"):
        check_destination(tmp_path, "ab", [])
