"""``python -m brw``."""

from brw.cli import main

if __name__ == "__main__":
    main()
