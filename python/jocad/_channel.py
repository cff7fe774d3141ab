"""Messages to and from the simulator. src/plugins/python/channel.ts describes the format."""

from __future__ import annotations

import json
import math
from array import array
from collections.abc import Iterable, Mapping
from typing import IO, Any

Message = dict[str, Any]

# A shorter array is quicker as text.
MIN_BINARY_LENGTH = 64


class Channel:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming = incoming
        self._outgoing = outgoing
        self._arrays: list[memoryview] = []
        self._decode = json.JSONDecoder().raw_decode
        self._encode = json.JSONEncoder(allow_nan=False, default=self._plain).encode

    def receive(self) -> Message:
        """Raises EOFError once the simulator has ended."""
        length = int.from_bytes(self._read(4), "little")
        message: Message = self._decode(self._read(length).decode())[0]
        for name, kind, count in message.pop("arrays", ()):
            message[name] = values = array(kind, [0]) * count
            if self._incoming.readinto(values) < count * values.itemsize:  # type: ignore
                raise EOFError
        return message

    def send(self, message: Message) -> None:
        arrays = self._arrays
        arrays.clear()
        try:
            text = self._encode(message)
        except (ValueError, TypeError):
            # What JSON cannot hold, such as NaN, is no valid answer, and the simulator says so.
            if "answer" not in message or not _is_unwritable(message["answer"]):
                raise
            arrays.clear()
            text = self._encode({**message, "answer": repr(message["answer"])[:200]})
        if arrays:
            listed = [[str(index), "d", data.nbytes // 8] for index, data in enumerate(arrays)]
            text = f'{text[:-1]}, "arrays": {json.dumps(listed)}}}'
        head = text.encode()
        self._outgoing.write(len(head).to_bytes(4, "little") + head)
        for data in arrays:
            self._outgoing.write(data)
        self._outgoing.flush()

    def query(self, name: str, *args: object) -> Any:
        """Asks the simulator something while it waits for an answer."""
        self.send({"query": name, "answer": args})
        reply = self.receive()
        if "refusal" in reply:
            raise ValueError(reply["refusal"])
        return reply["answer"]

    def _read(self, length: int) -> bytes:
        data = self._incoming.read(length)
        if len(data) < length:
            raise EOFError
        return data

    def _plain(self, value: Any) -> object:
        """Stands in for what JSON does not know: numpy's types, sets, ranges and generators."""
        is_numeric = getattr(getattr(value, "dtype", None), "kind", "?") in "iuf"
        if is_numeric and value.ndim in (1, 2) and value.size >= MIN_BINARY_LENGTH:
            self._arrays.append(value.astype("float64", order="C", copy=False).data)
            columns = value.shape[1] if value.ndim == 2 else 0
            return {"$array": [str(len(self._arrays) - 1), columns]}
        if hasattr(value, "tolist"):
            return value.tolist()
        if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes)):
            return list(value)
        return repr(value)


def _is_unwritable(value: Any) -> bool:
    """Tells such a value from one whose generator has raised an error of its own."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (list, tuple, set)):
        return any(map(_is_unwritable, value))
    return isinstance(value, dict) or isinstance(value, float) and not math.isfinite(value)
