"""Where the files that ship beside the code are."""

from pathlib import Path


def shipped(folder: str) -> Path:
    """`addin` or `workbook_templates`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    packed = package / "shipped" / folder
    return packed if packed.is_dir() else package.parent / folder
