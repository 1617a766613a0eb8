"""What a reader raises."""


class InputError(ValueError):
    """An input cannot be used. The message gives the file, the line, the cause and the remedy."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        place = f"{file}, line {line}" if line else file
        super().__init__(f"{place}: {message}" if place else message)
        self.file, self.line = file, line


def listing(names: list[str], most: int = 8, width: int = 70) -> str:
    """The first few names, for a message."""
    shown = ", ".join(name if len(name) <= width else f"{name[:width]}..." for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")
