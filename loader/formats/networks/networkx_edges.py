"""NetworkX's edge list, whose lines end in a dictionary: ``ATM NBN {'weight': 0.9}``."""

import re
from collections.abc import Iterator

from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table, is_content
from brw.loader.tidy import Edges

_LINE = re.compile(r'\s*([^{]+?)([\t,; ])"?(\{.*\})"?\s*')


def recognise(table: Table) -> bool:
    """Most lines end in a dictionary, and some hold something."""
    found = [
        match[3] for _, line in table.lines if "{" in line and (match := _LINE.fullmatch(line))
    ]
    return 2 * len(found) > len(table.lines) and any(data != "{}" for data in found)


def read(reading: Reading) -> Edges:
    """The dictionary is searched, never evaluated. As in NetworkX, a missing weight is 1."""
    table, name = reading.table, reading.options.weight_column or "weight"
    table.titles, table.header = [], []
    reading.applied.add("weight_column")
    weight = re.compile(rf"""['"]{re.escape(name)}['"]+:\s*(?:np\.\w+\()?['"]?([^,)}}'"]+)""")
    weighted = any(weight.search(block) for _, block in table.text.blocks())
    if not weighted and name.lower() not in ("weight", "none"):
        raise table.error(
            f"No edge has an attribute named {name!r}. Check the value of --weight-column."
        )
    if not weighted and reading.options.weight_column is None:
        reading.taken.append(
            "no weights; to read them from an attribute, name it with --weight-column"
        )

    def edges() -> Iterator[tuple[int, str, str, float | None]]:
        for line, text in table.text.lines():
            found = _LINE.fullmatch(text)
            ends = found[1].split(found[2].strip(" ") or None) if found else []
            if found and len(ends) == 2 and is_content(text):
                value = weight.search(found[3])
                number = reading.number(value[1], line) if value else 1.0
                yield line, ends[0], ends[1], number if weighted else None
            elif is_content(text) and (line > table.lines[0][0] or "{" in text):
                table.bad_row(
                    "This line needs two genes and a dictionary of attributes. Correct it.", line
                )

    return EdgeBuilder(reading).add_rows(edges()).finish()
