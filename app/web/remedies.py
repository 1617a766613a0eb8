"""Messages in the page's own words. The readers name the flags of the command line."""

import re

# For each flag that the page has too: the name of its field, and that field's label.
FIELDS = {
    "sheet": ("sheet", "Sheet"),
    "member": ("sheet", "Sheet"),
    "column": ("column", "Columns"),
    "columns": ("column", "Columns"),
    "weight-column": ("weight_column", "Column of weights"),
    "locus-column": ("locus_column", "Column of loci"),
    "id-type": ("id_type", "Kind of gene ID"),
    "where": ("where", "Keep rows where"),
    "top": ("top", "Number of rows"),
    "by": ("by", "Best rows by"),
    "p": ("p", "P-value threshold"),
    "encoding": ("encoding", "Encoding"),
}
SWITCHES = {
    "independent": ("independent", "Each row is an independent signal"),
    "skip-bad-rows": ("skip_bad_rows", "Skip the rows that cannot be read"),
    "no-header": ("no_header", "The first row is data"),
}
_PHRASES = {
    "build": "the genome build",
    "seed": "the field “Add a gene”",
    "candidates": "a file of candidate genes",
}
# Some remedies are done in another way in the page, so their words change as a whole.
_REWORDED = {
    r"Give --build with one of: [^.]*\.": "Choose the build.",
    r"with --build\b": "below",
    r"(?:Remove|Drop) --build\b": "Choose the build that the file states",
    r"the value of --build\b": "--build",
    r"\b(larger|lower) (?=--)": r"\1 value in ",
    r"Search for it with brw diseases WORD": "Type a part of its name to see suggestions",
    r"Give brw loci a file": "Give a file",
    r" Repeat --where for each further condition\.": "",
}
_NAMES = r"(?<![\w'\"-])--([a-z][a-z\d]*(?:-[a-z]+)*)\b"
# A word after a flag is its value if it is quoted, has more than small letters, or ends a clause.
_VALUE = r"""\ (?!--)("[^"]*"|[^\s"]*[A-Z\d_][^\s"]*?(?=[.,;:]?(?:\s|$))|[a-z]+(?=[.,;](?:\s|$)))"""
_FLAG = re.compile(f"{_NAMES}(?:{_VALUE})?")
_SENTENCE_END = re.compile(r"(?<=[.:?]) +(?=[A-Z]|--|brw )")
_COMMAND = re.compile(r"\bbrw (find|loci|load|phenotypes|update)\b.*--")
_ELSEWHERE = "an option of the command line"


def flags_in(message: str) -> list[str]:
    """The flags that a message names, in order."""
    return list(dict.fromkeys(re.findall(_NAMES, message)))


def _in_words(found: re.Match[str]) -> str:
    flag, value = found[1], found[2]
    if flag in FIELDS:
        field = f"the field “{FIELDS[flag][1]}”"
        value = value and re.sub(r'^"(?:[a-z-]+:)?(.*)"$', r"“\1”", value)
        return f"{value} in {field}" if value else field
    words = f"the option “{SWITCHES[flag][1]}”" if flag in SWITCHES else _PHRASES.get(flag)
    return " ".join(filter(None, (words or _ELSEWHERE, value)))


def _joined_in_words(found: re.Match[str]) -> str:
    is_followed = found.string.startswith(" --", found.end())
    return f"{_in_words(found)} and" if is_followed else _in_words(found)


def _applies_here(sentence: str) -> bool:
    """Whether the page has what a sentence speaks of. A named gene is offered as a button."""
    known = FIELDS.keys() | SWITCHES.keys() | _PHRASES.keys()
    names_a_gene = any(found[1] == "seed" and found[2] for found in _FLAG.finditer(sentence))
    return known >= set(flags_in(sentence)) and not names_a_gene and not _COMMAND.search(sentence)


def without_flags(message: str) -> str:
    """The message with fields in place of flags. Remedies that the page lacks are left out."""
    for pattern, words in _REWORDED.items():
        message = re.sub(pattern, words, message)
    if not flags_in(message):
        return message
    first, *others = _SENTENCE_END.split(message)
    sentences = [first, *filter(_applies_here, others)]
    worded = (_FLAG.sub(_joined_in_words, sentence) for sentence in sentences)
    return " ".join(
        f"The{text[3:]}" if old.startswith("--") and text.startswith("the") else text
        for old, text in zip(sentences, worded, strict=True)
    )
