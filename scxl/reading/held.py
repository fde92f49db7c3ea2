"""Faults in columns that may only describe things, which count once the study relies on the column."""

from collections import defaultdict
from collections.abc import Sequence

from scxl.data.problems import Problems

GROUPING = "grouping"
# Planners keep such columns for their own use, with anything in them. Each is held under a topic.
TOPICS = {"Group": GROUPING, "Region": GROUPING, "Country": GROUPING, "Weight": "weight", "Value": "value"}
TOPICS |= dict.fromkeys(("City", "State", "Postal code"), "place")


class HeldProblems(Problems):
    """Holds back the errors in the cells of `topic_at` until their topic is released."""

    def __init__(self, sheets: Sequence[str] = ()) -> None:
        super().__init__(sheets)
        self.topic_at: dict[int, str] = {}
        self.held: defaultdict[str, list[tuple[int, str]]] = defaultdict(list)

    def error(self, address: int, message: str) -> None:
        if topic := self.topic_at.get(address):
            self.held[topic].append((address, message))
        else:
            super().error(address, message)

    def copy(self) -> "HeldProblems":
        """With the same errors held back, and none of the warnings."""
        other = HeldProblems(self.sheets)
        other.topic_at, other.held = self.topic_at, self.held.copy()
        return other

    def insist(self, address: int, message: str) -> None:
        """An error that counts at once, wherever it is."""
        super().error(address, message)

    def release(self, topic: str) -> None:
        for address, message in self.held.pop(topic, []):
            super().error(address, message)
