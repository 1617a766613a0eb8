"""The command that runs an example."""

from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli.answer import answer
from brw.cli.flags import options as o

app = typer.Typer()
DISEASE = "Hereditary breast and ovarian cancer"


@app.command()
def demo(
    output: Annotated[Path, o.target("Save the report in this file.", "--output", "-o")] = Path(
        "brw-demo.html"
    ),
) -> None:
    """Run an example on hereditary breast cancer, and write its report."""
    ranking = brw.find(disease=DISEASE)
    answer(ranking, 10)
    brw.report(ranking, output)
    print(f"\nThe report is in the file {output}.")
