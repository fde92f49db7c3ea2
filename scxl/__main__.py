"""`python -m scxl` is the same as `scxl`."""

from scxl.cli import main

if __name__ == "__main__":
    main()
