"""Finds and starts the simulator, which src/study/environment.ts then runs episodes in."""

from __future__ import annotations

import os
import shutil
import subprocess
import weakref
from collections.abc import Sequence
from pathlib import Path

from ._channel import Channel, Message

PROTOCOL = 1
PROGRAM = "dist/bin/jocad.js"


class SimulatorError(RuntimeError):
    """The simulator has refused the scenario, or has ended."""


def find_command(scenario: Path) -> list[str]:
    """JOCAD_BIN, else the jocad that this file is part of, else one that npm has installed."""
    named = os.environ.get("JOCAD_BIN")
    if named:
        return ["node", named] if named.endswith(".js") else [named]
    folders = [*scenario.resolve().parents, Path.cwd(), *Path.cwd().parents]
    homes = [Path(__file__).parents[2], *(folder / "node_modules/jocad" for folder in folders)]
    for home in [*homes, *folders]:
        if (home / PROGRAM).is_file():
            return ["node", str(home / PROGRAM)]
    installed = shutil.which("jocad")
    if installed:
        return [installed]
    raise SimulatorError(f"Found no jocad. Install it with npm, or set JOCAD_BIN to {PROGRAM}.")


class Simulator:
    """One process. It ends by itself when its input closes, so also if this one is killed."""

    def __init__(self, command: Sequence[str], scenario: str) -> None:
        pipe = subprocess.PIPE
        try:
            # In a session of its own, so that a notebook's interrupt does not reach it.
            process = subprocess.Popen(
                [*command, "environment", scenario], stdin=pipe, stdout=pipe, start_new_session=True
            )
        except OSError as error:
            raise SimulatorError(f"{command[0]} could not be started: {error}") from None
        assert process.stdin and process.stdout
        self.channel = Channel(process.stdout, process.stdin)
        self._finalizer = weakref.finalize(self, _stop, process, os.getpid())

    @property
    def is_open(self) -> bool:
        return self._finalizer.alive

    def close(self) -> None:
        self._finalizer()

    def exchange(self, message: Message) -> Message:
        try:
            self.channel.send(message)
            reply = self.channel.receive()
        except BaseException as error:
            # After half a message, nothing more could be understood.
            self.close()
            if isinstance(error, (EOFError, BrokenPipeError)):
                raise SimulatorError("The simulator has ended. See its message above.") from None
            raise
        if reply["call"] == "error":
            raise SimulatorError(reply["message"])
        return reply


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() != owner:
        return
    try:
        process.communicate(timeout=1)
    except subprocess.TimeoutExpired:
        # It is in a long stretch without a decision, and has yet to see that its input has closed.
        process.terminate()
        process.communicate()
