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
_PHRASES = {"build": "the genome build", "seed": "the field “Add a gene”"}
REMOVE_THE_BUILD = "Remove --build"
# Some remedies are done in another way in the page, so their words change as a whole. A test checks
# that each of these is still part of a message.
REWORDED = {
    "Give --build with one of:": "Choose one of these builds:",
    "Choose one with --build": "Choose one below",
    REMOVE_THE_BUILD: "Remove your choice of a build",
    "the value of --build": "the genome build",
    "give a larger --p": "type a larger value in --p",
    "give a lower --p": "type a lower value in --p",
    "Candidate genes go in --candidates": "Add candidate genes after the phenotypes",
    "give them as --candidates": "add them after the phenotypes",
    "give it with --candidates": "choose “candidate genes” beside its name",
    "Give them with --disease or --seeds": "Type them, or their disease, under “Known genes”",
    "With --seed or a file": "For a file",
    "Search for it with brw diseases WORD": "Type a part of its name to see suggestions",
    "Give brw loci a file": "Give a file",
    " Repeat --where for each further condition.": "",
}
_NAME = r"(?<![\w'\"-])--(?P<flag>[a-z][a-z\d]*(?:-[a-z]+)*)\b"
# A word after a flag is its value if it is quoted, has more than small letters, or ends a clause.
_VALUE = r"""\ (?!--)("[^"]*"|[^\s"]*[A-Z\d_][^\s"]*?(?=[.,;:]?(?:\s|$))|[a-z]+(?=[.,;](?:\s|$)))"""
_FLAG = re.compile(rf"(?:\b(?P<lead>[Gg]ive|[Uu]se|with) )?{_NAME}(?P<value>{_VALUE})?")
_SENTENCE_END = re.compile(r"(?<=[.:?]) +(?=[A-Z]|--|brw )")
_COMMAND = re.compile(r"\bbrw (find|loci|load|phenotypes|update)\b.*--")
_ELSEWHERE = "an option of the command line"


def flags_in(message: str) -> list[str]:
    """The flags that a message names, in order."""
    return list(dict.fromkeys(re.findall(_NAME, message)))


def _in_words(found: re.Match[str]) -> str:
    """A flag as its control, after the word that fits it: a value is typed, a switch is ticked."""
    lead, flag, value = found["lead"], found["flag"], (found["value"] or "").strip()
    is_verb = lead not in (None, "with")
    if flag in SWITCHES:
        words = ["tick" if is_verb else lead, f"the option “{SWITCHES[flag][1]}”"]
    elif flag not in FIELDS:
        words = [lead, _PHRASES.get(flag, _ELSEWHERE), value]
    elif value:
        typed = re.sub(r'^"(?:[a-z-]+:)?(.*)"$', r"“\1”", value)
        verb = lead and ("type" if is_verb else "by typing")
        words = [verb, typed, f"in the field “{FIELDS[flag][1]}”"]
    else:
        words = ["in" if lead == "with" else lead, f"the field “{FIELDS[flag][1]}”"]
    text = " ".join(filter(None, words))
    if found.string.startswith(" --", found.end()):  # another flag follows
        text += ", with"
    return text if found.start() else text[0].upper() + text[1:]


def _applies_here(sentence: str) -> bool:
    """Whether the page has what a sentence speaks of. A named gene is offered as a button."""
    known = FIELDS.keys() | SWITCHES.keys() | _PHRASES.keys()
    names_a_gene = any(x["flag"] == "seed" and x["value"] for x in _FLAG.finditer(sentence))
    return known >= set(flags_in(sentence)) and not names_a_gene and not _COMMAND.search(sentence)


def without_flags(message: str) -> str:
    """The message with fields in place of flags. Remedies that the page lacks are left out."""
    for old, new in REWORDED.items():
        message = message.replace(old, new)
    if not flags_in(message):
        return message
    first, *others = _SENTENCE_END.split(message)
    return " ".join(_FLAG.sub(_in_words, each) for each in (first, *filter(_applies_here, others)))
