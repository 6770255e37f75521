"""Runs a protocol as wsnemu's child process, in JSON lines over standard input and output."""

import faulthandler
import json
import mmap
import os
import select
import signal
import sys
import threading
import time
import traceback
from pathlib import Path
from typing import Any, BinaryIO

from .dispatch import Dispatcher
from .frames import Frame, FrameKinds
from .link import MAX_ACTIONS_PER_HANDLER, Link
from .protocol import Protocol, configured, describe
from .sharing import SharedState, own_modules

WIRE_VERSION = 1

# A slow or busy round is answered in parts. Each restarts wsnemu's timeout, and stays far under its limit on a line.
_SECONDS_PER_PART = 1.0
_ACTIONS_PER_PART = 5_000

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class _Refused(BaseException):
    """wsnemu has refused one of the handler's actions, and reports that itself."""


class _Wire(Link):
    def __init__(self, kinds: FrameKinds, start: dict[str, Any], source: BinaryIO, sink: BinaryIO) -> None:
        super().__init__(kinds, start)
        self.round = 0
        self.event: list[Any] | None = None
        self._source = source
        self._sink = sink
        # The sensor being handled, in a file that wsnemu can still read if this process crashes.
        with open(os.environ["WSNEMU_PROGRESS_FILE"], "r+b") as file:
            self._progress = memoryview(mmap.mmap(file.fileno(), 4)).cast("i")

    def ask(self, *question: Any) -> Any:
        self.action_limit -= len(self.actions)
        self.reply(ask=question)
        answer = json.loads(self._source.readline())["answer"]
        if answer is None:
            raise _Refused
        return answer

    def reply(self, **more: Any) -> None:
        _write(self._sink, {"round": self.round, "actions": self.actions, **more})
        self.actions = []

    def handle(self, events: list[list[Any]], frames: list[Frame], dispatcher: Dispatcher) -> None:
        part_ends = time.monotonic() + _SECONDS_PER_PART
        for event in events:
            # A move calls no handler, and so does not count as an event of the round.
            if (len(self.actions) > _ACTIONS_PER_PART or time.monotonic() > part_ends) and event[0] != "move":
                self.reply(more=True)
                part_ends = time.monotonic() + _SECONDS_PER_PART
            self.event = event
            self._progress[0] = event[1]
            self.action_limit = len(self.actions) + MAX_ACTIONS_PER_HANDLER
            try:
                dispatcher.handle(event, frames)
            except _Refused:
                pass
            except BaseException as error:
                self.actions.append(["fail", event[1], *_summary_and_trace(error)])
        self.event = None
        self._progress[0] = -1

    def report_if_stuck(self) -> None:
        """Runs on a thread of its own. wsnemu closes the input of a command that does not reply."""
        hang_up = select.poll()
        hang_up.register(self._source, select.POLLHUP)
        hang_up.poll()
        if event := self.event:
            stack = traceback.extract_stack(sys._current_frames()[threading.main_thread().ident or 0])
            trace = "Traceback (most recent call last):\n" + "".join(_without_sdk(stack).format()).rstrip()
            stuck = ["fail", event[1], "The handler does not return", trace]
            try:
                _write(self._sink, {"round": self.round, "actions": [stuck], "more": True})
            finally:
                os._exit(1)


def run(protocol: type[Protocol]) -> None:
    """Serves a protocol to wsnemu until the run ends. Call it under `if __name__ == "__main__":`."""
    if sys.stdin.isatty():
        sys.exit(f"wsnemu starts this program. Try: wsnemu run --command 'python3 {sys.argv[0]}'")
    source, sink = _take_standard_streams()
    folder = _own_folder()
    modules = own_modules(folder)
    files = [path for path, _ in modules] + [folder / name for name in protocol.files]
    kinds = FrameKinds(protocol.frames)
    description = {**describe(protocol), "frames": kinds.describe(), "files": sorted(map(os.path.relpath, files))}
    _write(sink, {"wire": WIRE_VERSION, **description})

    # With no start, wsnemu wanted only the description.
    if not (line := source.readline()):
        return
    wire = _Wire(kinds, json.loads(line)["start"], source, sink)
    dispatcher = Dispatcher(configured(protocol, wire.start["settings"]), wire)
    shared = SharedState(protocol, [module for _, module in modules])
    warnings = ["Python ignores PYTHONHASHSEED here, so the order of a set of strings differs between runs."]
    warnings *= sys.flags.hash_randomization
    if hasattr(select, "poll"):
        threading.Thread(target=wire.report_if_stuck, daemon=True).start()
    for line in source:
        message = json.loads(line)
        wire.round, events = message["round"], message["events"]
        wire.handle(events, [kinds.decode(frame) for frame in message["frames"]], dispatcher)

        # Ever more rarely, so that a large constant table costs little.
        if wire.round.bit_count() == 1:
            wire.actions[:0] = [["warn", events[0][1], text] for text in warnings + shared.changes()]
        wire.reply()


def _own_folder() -> Path:
    """The script's folder, or under `python -m` the current one."""
    main = sys.modules["__main__"]
    script = getattr(main, "__file__", None)
    return Path(script).resolve().parent if script and not main.__spec__ else Path.cwd()


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Sends anything that is printed, even by a C library, to standard error, and so to the log."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr

    # Something may have been printed before, without a line feed.
    sink.write(b"\n")

    # Ctrl-C reaches the whole process group, and wsnemu still needs this process to stop in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    faulthandler.enable(all_threads=False)
    return source, sink


def _write(sink: BinaryIO, message: dict[str, Any]) -> None:
    sink.write(_encode(message).encode() + b"\n")
    sink.flush()


def _without_sdk(stack: traceback.StackSummary) -> traceback.StackSummary:
    """Keeps what was called by the SDK, with paths that are the same in every copy of the protocol."""
    in_sdk = [Path(frame.filename).resolve().parent == Path(__file__).resolve().parent for frame in stack]
    first = next((i for i in range(1, len(stack)) if in_sdk[i - 1] and not in_sdk[i]), 0)
    del stack[:first]
    for frame in stack:
        frame.filename = frame.filename.removeprefix(os.getcwd() + os.sep)
    return stack


def _summary_and_trace(error: BaseException) -> tuple[str, str]:
    report = traceback.TracebackException.from_exception(error)
    report.stack = _without_sdk(report.stack)
    summary = f"{type(error).__name__}: {report}".removesuffix(": ")
    return _printable(summary[:1_000]), _printable("".join(report.format()).rstrip()[-20_000:])


def _printable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
