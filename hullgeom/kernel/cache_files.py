"""Numba's cache files, with a checksum. Numba trusts them, and damaged machine code can crash or miscalculate."""

import contextlib
import hashlib
import pickle
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

_DIGEST_BYTES = hashlib.sha256().digest_size


def keep_checked(cache: Any) -> None:
    """Give a kernel's cache checked files, and let it load them without making ready to compile.

    That readies all of Numba's library and imports SciPy's, which takes longer than most jobs. Kernels allocate
    nothing, so their machine code needs none of it.
    """
    cache._cache_file, cache.load_overload = CheckedFiles(cache._cache_file), cache._load_overload


class CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """A file that is not as it was written counts as missing, so the kernel is compiled and kept again."""

    def __init__(self, plain: Any) -> None:
        self.__dict__ = dict(vars(plain))

    def load(self, key: Any) -> Any:
        """None if there is no sound entry. An index that was rebuilt may lead to another signature's file."""
        own_key, code = super().load(key) or (None, None)
        return code if own_key == key else None

    def save(self, key: Any, data: Any) -> None:
        """On a full disk nothing is kept, and the run goes on."""
        with contextlib.suppress(OSError):
            super().save(key, (key, data))

    def _load_index(self) -> Any:
        stamp, entries = self._load_data(self._index_name) or (None, None)
        return entries if stamp == self._source_stamp else {}

    def _save_index(self, overloads: Any) -> None:
        self._save_data(self._index_name, (self._source_stamp, overloads))

    def _load_data(self, name: str) -> Any:
        try:
            content = Path(self._data_path(name)).read_bytes()
        except OSError:
            return None
        body, digest = content[:-_DIGEST_BYTES], content[-_DIGEST_BYTES:]
        return pickle.loads(body) if hashlib.sha256(body).digest() == digest else None

    def _dump(self, obj: Any) -> bytes:
        body: bytes = super()._dump(obj)
        return body + hashlib.sha256(body).digest()
