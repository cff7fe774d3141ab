"""Runs a user's file for the simulator, which starts one such process for each run."""

from __future__ import annotations

import atexit
import faulthandler
import fcntl
import os
import random
import signal
import sys
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ._channel import Channel, Message
from ._imports import OWN_FOLDER, import_file, watch_imports, with_named_modules
from ._views import Context, HeldList, Lookup, Offer, Period, Problem

# The simulator holds the other end of this descriptor for as long as it lives.
LIFELINE = 3


class Host:
    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.imported = watch_imports()
        self.held: defaultdict[int, HeldList] = defaultdict(HeldList)
        self.part: Any = None

    def inspect(self, message: Message) -> Message:
        kind = getattr(import_file(message["file"]), message["name"], None)
        methods = [name for name in message["methods"] if callable(getattr(kind, name, None))]
        files = with_named_modules([message["file"], *self.imported])
        return {"methods": methods if callable(kind) else None, "files": files}

    def open(self, message: Message) -> None:
        random.seed(message["seed"])
        kind = getattr(import_file(message["file"]), message["name"])
        if "numpy" in sys.modules:
            sys.modules["numpy"].random.seed(message["seed"])
        # A class without a constructor has no use for the context.
        is_bare = isinstance(kind, type) and getattr(kind, "__init__") is object.__init__
        self.part = kind() if is_bare else kind(Context(message, self.channel))

    def place(self, message: Message) -> Any:
        return self.part.place(Problem(message, self.channel))

    def evict(self, message: Message) -> Any:
        return self.part.evict(Offer(message, self.held[message["node"]]))

    def estimate(self, message: Message) -> Any:
        return self.part.estimate(Period(message))

    def route(self, message: Message) -> Any:
        return self.part.route(Lookup(message))

    def answer(self, message: Message) -> None:
        try:
            reply = {"answer": getattr(self, message["call"])(message)}
            if self.imported:
                reply["imported"] = self.imported[:]
                self.imported.clear()
            self.channel.send(reply)
        except BaseException as error:
            self.channel.send({"traceback": user_traceback(error)})


def user_traceback(error: BaseException) -> str:
    """As Python prints it, without our frames and those that lead to the user's first one."""
    import json
    import traceback

    ours = (OWN_FOLDER, os.path.dirname(os.path.realpath(json.__file__)) + os.sep)
    told = traceback.TracebackException.from_exception(error)
    stack = [frame for frame in told.stack if not frame.filename.startswith("<frozen importlib")]
    while stack and os.path.realpath(stack[0].filename).startswith(ours):
        del stack[0]
    told.stack[:] = [frame for frame in stack if not frame.filename.startswith(OWN_FOLDER)]
    return "".join(told.format())


def end_with_simulator(clean_up: Callable[[], None]) -> None:
    """Forks a watchdog. A thread would not do: a computation in C can hold the GIL for ever."""
    host, watchdog = os.getpid(), os.fork()
    if watchdog == 0:
        try:
            os.closerange(0, LIFELINE)
            os.read(LIFELINE, 1)
        finally:
            clean_up()
            os.killpg(0, signal.SIGKILL)

    @atexit.register
    def dismiss() -> None:
        # As an orphan it would stay a zombie in a container that has no init process.
        if os.getpid() == host:
            os.kill(watchdog, signal.SIGKILL)
            os.waitpid(watchdog, 0)


def main() -> None:
    calls, answers = sys.argv[2:]
    # The folder around this package was put on the path only to import it.
    del sys.path[0], sys.argv[1:]
    faulthandler.enable()
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore

    def remove_pipes() -> None:
        for pipe in (calls, answers):
            with suppress(OSError):
                os.remove(pipe)

    end_with_simulator(remove_pipes)
    for pipe in (calls, answers):
        os.mkfifo(pipe, 0o600)
    try:
        os.write(LIFELINE, b"ready")
        os.close(LIFELINE)
        outgoing = open(answers, "wb")
        incoming = open(calls, "rb")
    except (ConnectionError, FileNotFoundError):
        # The simulator has stopped meanwhile.
        return
    finally:
        remove_pipes()
    # On Linux, a large array then crosses in fewer turns.
    with suppress(AttributeError, OSError):
        fcntl.fcntl(incoming, getattr(fcntl, "F_SETPIPE_SZ"), 1 << 20)

    def leave_channel() -> None:
        # A forked worker that kept the pipes open would hide this process's death.
        nothing = os.open(os.devnull, os.O_RDWR)
        for end in (incoming, outgoing):
            os.dup2(nothing, end.fileno(), inheritable=False)

    os.register_at_fork(after_in_child=leave_channel)
    host = Host(Channel(incoming, outgoing))
    with suppress(EOFError, BrokenPipeError):
        while True:
            host.answer(host.channel.receive())
