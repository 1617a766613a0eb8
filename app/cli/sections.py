"""Which flags ``--help`` shows for each command, and under which headings."""

from dataclasses import fields

from brw.analysis.parameters import Parameters
from brw.cli.flags.conflicts import FILTERS
from brw.cli.flags.reading import FileOptions
from brw.cli.flags.sources import DataOptions

MOST_FLAGS = 25
"""A command with more flags than this shows only its `MAIN_FLAGS` in ``--help``."""

_START, _GENES = "What to start from", "Which genes to rank"
_DATA, _RESULTS = "Which data to use", "Results"
_METHOD, _READING = "Method and evidence", "How to read your files"
_RUN, _NEW = "A stored run", "A new ranking, in place of a stored run"
_TEST, _WORK = "How to test", "Computing"
OTHER = "More options"

_KNOWN = "--disease --seed --seeds"
_SOURCES = "--bundle --network --annotations --network-file --annotations-file"
_TABLE = "--column --sheet --where"

MAIN_FLAGS = {
    "find": {
        _START: f"{_KNOWN} --drop --phenotype",
        _GENES: "--candidates --build --novel",
        _RESULTS: "--output --top --name --store --fates",
        _METHOD: "--add --without --method --permutations",
        _READING: f"{_TABLE} --by",
    },
    "loci": {
        "The GWAS": "--build --p --independent --gene-scores",
        "Known genes, if there are any": f"{_KNOWN} --drop",
        _RESULTS: "--output --top --name --store",
        "Evidence": "--add --without",
        _READING: "--columns --sheet --where",
    },
    "cohort": {
        _GENES: "--candidates --novel",
        _RESULTS: "--output --top --diseases --shared --fates --report",
        _READING: f"--case-column --candidate-column {_TABLE}",
        _WORK: "--jobs --scheduler --random-seed",
    },
    "explain": {
        _RUN: "--run",
        _NEW: f"{_KNOWN} --phenotype --leads --build --method",
        _RESULTS: "--novel --json",
        _DATA: _SOURCES,
    },
    "report": {
        _RESULTS: "--output --name --top --repeats",
        _RUN: "--run",
        _NEW: f"{_KNOWN} --phenotype --leads --build --candidates --novel --method",
        _DATA: _SOURCES,
    },
    "export": {
        _RESULTS: "--output --format --top",
        _RUN: "--run",
        _NEW: f"{_KNOWN} --phenotype --leads --build --candidates --novel --method",
        _DATA: _SOURCES,
    },
    "compare": {
        "What to compare": f"{_KNOWN} --run --method --k --novel",
        _RESULTS: "--output --plot --top --terms --separation",
        _DATA: _SOURCES,
    },
    "check": {
        _READING: "--kind --format",
        _RESULTS: "--network-file --fates",
    },
    "load": {"Options": "--name --format --fates"},
    "score": {
        _START: _KNOWN,
        _GENES: "--candidates --novel",
        _RESULTS: "--output --top --name --fates",
        _METHOD: "--method --permutations --parameters",
        _DATA: _SOURCES,
        _READING: _TABLE,
    },
    "enrich": {
        _START: _KNOWN,
        _TEST: "--alpha --correction --family --background --min-size --max-size",
        _RESULTS: "--output --top",
        _DATA: _SOURCES,
        _READING: _TABLE,
    },
    "neighbourhood": {
        _START: _KNOWN,
        _RESULTS: "--depth --output --top",
        _DATA: "--bundle --network --network-file",
        _READING: _TABLE,
    },
    "evaluate": {
        _START: _KNOWN,
        _TEST: "--method --later --scheme --repeats --folds --training-share --k",
        _RESULTS: "--output --summary --differences --plot",
        _DATA: _SOURCES,
        _WORK: "--jobs --random-seed",
    },
    "tune": {
        _START: _KNOWN,
        _TEST: "--method --grid --k --repeats",
        _RESULTS: "--output --best --plot",
        _DATA: _SOURCES,
        _WORK: "--jobs --random-seed",
    },
    "robustness": {
        _START: _KNOWN,
        _TEST: "--method --rewire --shuffle --shuffles --repeats --k",
        _RESULTS: "--output --plot",
        _DATA: _SOURCES,
        _WORK: "--jobs --random-seed",
    },
}


def _flags_of(options: type) -> set[str]:
    return {"--" + each.name.replace("_", "-") for each in fields(options)}


def heading_of(flag: str) -> str:
    """The heading for a flag that is not among its command's `MAIN_FLAGS`."""
    if flag == "--parameters" or flag in _flags_of(Parameters):
        return "Parameters of the methods (each method uses only some of them)"
    if flag.removeprefix("--").replace("-", "_") in FILTERS:
        return "Which rows of a network file or an annotation file to keep"
    if flag in _flags_of(DataOptions):
        return "More files to read in place of Neo4j" if flag.endswith("-file") else _DATA
    more = ("--top", "--by", "--header-in", "--no-header-in", "--locus-column")
    if flag in more or flag in _flags_of(FileOptions):
        return _READING
    return _WORK if flag in ("--scheduler", "--random-seed") else OTHER
