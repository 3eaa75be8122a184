"""``python -m zfr``, for when the ``zfr`` command is not on the path."""

from zfr.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
