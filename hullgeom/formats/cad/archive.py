"""A Geometry or a refusal as bytes, without pickle: the child's answer and the cache's entry."""

import io
import json
from typing import Any

import numpy as np

from hullgeom.formats.geometry import Geometry
from hullgeom.mesh import Mesh
from hullgeom.messages import Message, Wording


def pack(geometry: Geometry) -> bytes:
    """The bytes that `unpack` reads."""
    stream = io.BytesIO()
    about = json.dumps({"unit": geometry.unit, "notes": [as_data(note) for note in geometry.notes]})
    np.savez(stream, vertices=geometry.mesh.vertices, faces=geometry.mesh.faces.astype(np.int32), about=about)
    return stream.getvalue()


def unpack(data: bytes) -> Geometry:
    """Damage raises an error, since a zip archive holds a checksum of each array."""
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        about = json.loads(str(arrays["about"]))
        return Geometry(Mesh(arrays["vertices"], arrays["faces"]), about["unit"], tuple(map(as_text, about["notes"])))


def as_data(text: str) -> Any:
    """For JSON, which would keep only the English. A `reworded` message holds a function, so it loses its marks."""
    if isinstance(text, Message) and not text.change:
        return [text, text.wording, [as_data(part) for part in text.parts]]
    return text


def as_text(data: Any) -> str:
    """What `as_data` was given."""
    if isinstance(data, str):
        return data
    text, wording, parts = data
    message = Message(text)
    message.wording, message.parts, message.change = wording and Wording(*wording), tuple(map(as_text, parts)), None
    return message
