"""What lies between the sensors of one process and whatever runs them: wsnemu, or a test network."""

import abc
from typing import Any

from .frames import FrameKinds

MAX_ACTIONS_PER_HANDLER = 50_000


class Link(abc.ABC):
    def __init__(self, kinds: FrameKinds, start: dict[str, Any]) -> None:
        self.kinds = kinds
        self.start = start
        self.actions: list[list[Any]] = []
        # The length of `actions` at which the running handler has done too much.
        self.action_limit = MAX_ACTIONS_PER_HANDLER
        # By price list, question, whether the frame is data, and its size.
        self.costs: dict[tuple[int, str, bool, int], int] = {}

    def act(self, *action: Any) -> None:
        if len(self.actions) >= self.action_limit:
            raise RuntimeError(f"One handler made more than {MAX_ACTIONS_PER_HANDLER:,} calls on its sensor")
        self.actions.append(list(action))

    @abc.abstractmethod
    def ask(self, *question: Any) -> Any:
        """Carries out the actions so far, and returns the answer."""
