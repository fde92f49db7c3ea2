"""What came of looking a place up by its town or its postal code."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Located:
    """If it was not `found`, `remark` says why; otherwise a remark is a doubt. `address` is its cell."""

    node: int
    typed: str
    address: int
    remark: str
    found: bool = False
    town: str = ""
    region: str = ""
    country: str = ""
