"""The board's filesystem. It shows the files beside the program, and never changes one of them."""

import errno
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_host_open = open
_FOLDER, _FILE = 0x4000, 0x8000
OS_FUNCTIONS = "chdir getcwd ilistdir listdir mkdir remove rename rmdir stat sync unlink".split()


class Files:
    """Two folders of the host, shown as one filesystem.

    `beside` is the user's folder, which is only read. Whatever the program writes goes into the temporary folder `own`,
    and a file there hides the same file in `beside`.

    In this class a "name" is a path from the board's root, such as "/lib/x.py". The root's own name is "".
    """

    def __init__(self, own: str, beside: str) -> None:
        self.own = own
        self.beside = beside
        self._removed: set[str] = set()
        self._cwd = ""

    def open(self, path: "Any", mode: str = "r", *args: "Any", **kwargs: "Any") -> "Any":
        name = self._name(path)
        if not any(letter in mode for letter in "wax+"):
            # Let the program read a host file by its absolute path, since the firmware and the drivers are such files.
            is_hosts = not self._find(name) and not self._was_removed(name) and _is_absolute(str(path))
            return _host_open(path if is_hosts else self._require(name), mode, *args, **kwargs)
        self._make_parent(name)
        found = self._find(name)
        if found and _kind(found) == _FOLDER:
            raise _error(errno.EISDIR, name)
        if found and "w" not in mode:
            self._take(name)
        return _host_open(self.own + name, mode, *args, **kwargs)

    def stat(self, path: str) -> tuple:
        return tuple(os.stat(self._require(self._name(path))))

    def listdir(self, path: str = "") -> "list[str]":
        name = self._name(path)
        if _kind(self._require(name)) != _FOLDER:
            raise _error(errno.ENOENT, name)
        found: set[str] = set()
        for root in (self.own, self.beside):
            if _kind(root + name) == _FOLDER:
                found.update(os.listdir(root + name))
        return sorted(entry for entry in found if self._find(name + "/" + entry))

    def ilistdir(self, path: str = "") -> "Iterator[tuple[str, int, int, int]]":
        name = self._name(path)
        for entry in self.listdir(path):
            found = self._require(name + "/" + entry)
            yield entry, _kind(found), 0, os.stat(found)[6]

    def mkdir(self, path: str) -> None:
        name = self._name(path)
        if self._find(name):
            raise _error(errno.EEXIST, name)
        self._make_parent(name)
        os.mkdir(self.own + name)

    def remove(self, path: str) -> None:
        """Remove a file or an empty folder. As on littlefs, remove() and rmdir() each take both."""
        name = self._name(path)
        if not name or (_kind(self._require(name)) == _FOLDER and self.listdir(name)):
            raise _error(errno.EACCES, name)
        if _kind(self.own + name):
            (os.rmdir if _kind(self.own + name) == _FOLDER else os.remove)(self.own + name)
        self._removed.add(name)

    rmdir = unlink = remove

    def rename(self, old_path: str, new_path: str) -> None:
        old, new = self._name(old_path), self._name(new_path)
        self._take(old)
        if new != old:
            self._make_parent(new)
            if self._find(new):
                self.remove(new or "/")
            os.rename(self.own + old, self.own + new)
            self._removed.add(old)

    def getcwd(self) -> str:
        return self._cwd or "/"

    def chdir(self, path: str) -> None:
        self.listdir(path)
        self._cwd = self._name(path)

    def sync(self) -> None:
        """Do nothing, since no write is cached."""

    def _name(self, path: object) -> str:
        text = str(path).replace("\\", "/")
        for root in (self.own, self.beside):  # a path made from __file__
            prefix = root.replace("\\", "/") + "/"
            if text.startswith(prefix):
                text = text[len(prefix) - 1 :]
                break
        parts: list[str] = []
        for part in (text if text[:1] == "/" else self._cwd + "/" + text).split("/"):
            if part == "..":
                parts[-1:] = []
            elif part not in ("", "."):
                parts.append(part)
        return "".join("/" + part for part in parts)

    def _find(self, name: str) -> "str | None":
        """The path on the host of the file or folder with this name, or None if the board has none."""
        if _kind(self.own + name):
            return self.own + name
        return self.beside + name if _kind(self.beside + name) and not self._was_removed(name) else None

    def _was_removed(self, name: str) -> bool:
        return any((name + "/").startswith(removed + "/") for removed in self._removed)

    def _require(self, name: str) -> str:
        found = self._find(name)
        if not found:
            raise _error(errno.ENOENT, name)
        return found

    def _make_parent(self, name: str) -> None:
        parent = name[: max(0, name.rfind("/"))]
        if _kind(self._require(parent)) != _FOLDER:
            raise _error(errno.ENOENT, name)
        if not _kind(self.own + parent):
            self._make_parent(parent)
            os.mkdir(self.own + parent)

    def _take(self, name: str) -> None:
        """Copy a file or a folder into `own`, to be changed there."""
        found = self._require(name)
        self._make_parent(name)
        if _kind(found) == _FOLDER:
            if found != self.own + name:
                os.mkdir(self.own + name)
            for entry in self.listdir(name or "/"):
                self._take(name + "/" + entry)
        elif found != self.own + name:
            with _host_open(found, "rb") as source, _host_open(self.own + name, "wb") as copy:
                copy.write(source.read())


def _kind(host_path: str) -> int:
    """_FOLDER or _FILE, or 0 if there is no such path."""
    try:
        return _FOLDER if os.stat(host_path or "/")[0] & 0xF000 == _FOLDER else _FILE
    except OSError:
        return 0


def _is_absolute(path: str) -> bool:
    return path[:1] == "/" or path[1:2] == ":"


def _error(number: int, name: str) -> OSError:
    return OSError(number, "%s on the simulated board: %s" % (errno.errorcode[number], name or "/"))
