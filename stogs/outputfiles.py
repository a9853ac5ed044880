"""Writing a file so that it is either replaced whole or left as it was."""

import errno
import os
import stat
from collections.abc import Iterable
from contextlib import suppress

from stogs.errors import StogsError


def check_writable(path: str) -> None:
    """Fail now rather than after the work."""
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if not path or os.path.isdir(target) or path.endswith(("/", os.sep)):
        raise StogsError(f"cannot write {path!r}: it is a folder; name a file in it")
    if _is_device(path):
        return
    if not os.path.isdir(folder):
        raise StogsError(f"cannot write {path}: its folder does not exist; create it first")
    if not os.access(folder, os.W_OK) or (os.path.exists(target) and not os.access(target, os.W_OK)):
        raise StogsError(f"cannot write {path}: permission denied; choose another place")


def _is_device(path: str) -> bool:
    """/dev/null, /dev/stdout or a named pipe, none of which may be replaced."""
    return (os.path.exists(path) and not os.path.isfile(path)) or path.startswith(("/dev/std", "/dev/fd/"))


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL  # the latter on Windows


def write_file(path: str, blocks: Iterable[bytes]) -> None:
    check_writable(path)
    try:
        if _is_device(path):
            with open(path, "ab") as device:
                device.writelines(blocks)
        else:
            _replace(os.path.realpath(path), blocks)
    except OSError as error:
        if _is_device(path) and is_closed_pipe(error):
            return
        raise StogsError(f"cannot write {path}: {error.strerror}; nothing was replaced") from error


def _replace(target: str, blocks: Iterable[bytes]) -> None:
    draft = os.path.join(os.path.dirname(target), f".stogs-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.writelines(blocks)
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)
