"""One line of what a result says."""

from dataclasses import dataclass

from scxl.data.problems import figure


@dataclass(frozen=True)
class Fact:
    """A line of the summary. With no value it is a heading."""

    label: str
    value: str | float | None = None
    colour: str | None = None

    def __str__(self) -> str:
        value = self.value if isinstance(self.value, str) else figure(self.value or 0.0)
        return f"{self.label:<24}{value}" if len(self.label) < 24 else f"{self.label}  {value}"


@dataclass(frozen=True)
class Headline:
    """One figure, in large type."""

    label: str
    value: str
    note: str = ""
