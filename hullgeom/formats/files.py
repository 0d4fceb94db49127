"""From a path to its bytes, within the limits."""

import gzip
import io
import stat
import zipfile
import zlib
from pathlib import Path

from hullgeom.errors import InputError
from hullgeom.formats import ceilings
from hullgeom.formats.record import record_read
from hullgeom.messages import tr

_GZIP = b"\x1f\x8b\x08"
_LFS_POINTER = b"version https://git-lfs.github.com/spec/"
_CHUNK = 1 << 20


def extension_of(path: Path) -> str:
    """In lower case, and from under any `.gz`."""
    name = path.name.lower().removesuffix(".gz")
    return name[name.rindex(".") :] if "." in name else ""


def check_file(path: Path) -> None:
    """Refuse all but a regular file within the limit, without opening it: a pipe would block."""
    record_read(path)  # Every reader starts here.
    try:
        status = path.stat()
    except FileNotFoundError:  # Windows words it in several ways.
        raise InputError(tr("No such file or directory")) from None
    except (OSError, ValueError) as error:
        raise InputError(getattr(error, "strerror", None) or str(error)) from None
    if stat.S_ISDIR(status.st_mode):
        raise InputError(tr("this is a folder, not a file"))
    if not stat.S_ISREG(status.st_mode):
        raise InputError(tr("this is a pipe or a device, not a regular file"))
    ceilings.check_size(status.st_size)


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is gzip, whatever its name."""
    check_file(path)
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    if data.startswith(_GZIP):
        data = _gunzip(data)
    if not data or data.isspace():
        raise InputError(tr("the file is empty"))
    if _LFS_POINTER in data[:64]:
        raise InputError(tr("this is a Git LFS pointer, not the file itself; fetch that with 'git lfs pull'"))
    return data


def open_zip(data: bytes) -> zipfile.ZipFile:
    """A zip container whose members are all sound, and within the limits together."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = archive.infolist()
        ceilings.check_unpacked(sum(member.file_size for member in members), len(data))
        # The other methods are unpacked without a bound on memory.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise InputError(tr("its zip container is packed by a method other than deflate"))
        # Streaming stops at the declared size, so a member that lies about it fails its checksum here.
        for member in members:
            with archive.open(member) as stream:
                while stream.read(_CHUNK):
                    pass
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError):
        raise InputError(tr("its zip container is cut short or damaged, or it is not one")) from None
    return archive


def _gunzip(packed: bytes) -> bytes:
    """The trailer's size is modulo 2³² and may lie, so large content is measured first, and only then kept."""
    source, chunks, size = io.BytesIO(packed), [], 0
    try:
        with gzip.GzipFile(fileobj=source) as stream:
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                ceilings.check_unpacked(size, source.tell())
                chunks.append(chunk)
                if size > ceilings.SMALL_UNPACKED_BYTES:
                    chunks.clear()
            if chunks:
                return b"".join(chunks)
            stream.seek(0)
            return stream.read(size)
    except EOFError:
        raise InputError(tr("the file is cut short: its gzip stream does not end")) from None
    except (OSError, zlib.error):
        raise InputError(tr("the file is damaged: its gzip stream cannot be unpacked")) from None
