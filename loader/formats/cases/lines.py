"""One line of a case: the terms on it, any headings before them, and what is said of each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise

from brw.loader.formats.cases import words
from brw.loader.formats.cases.words import UnexplainedError, Vocabulary
from brw.loader.genes.tokens import HPO_ID

# The signs before or after a term. A dash may be a minus, but also a bullet or punctuation.
PLUS, MINUS, DASH = "plus", "minus", "dash"
EXCLUDED_ID = "HP:0040285"  # the frequency "Excluded"
_BULLET = re.compile(
    r"\s*(?:(?:\(?\d{1,3}[.):]|\(?[a-z]\)|\(?[ivx]{1,5}[.)]\s|[1-9]\d{0,2}\s|o\s)\s*(?!\d)"
    r"|[*>\u00b7\u2022\u2023\u2043\u25a0-\u25ff\u27a2\u27a4\u2192\uf000-\uf0ff]\s*"
    r"|\[[xX]\]\s*|[\u2611\u2713\u2714]\s*)*"
)
_SHAPE = re.compile(r"[\u2022\u25a0-\u25ff\uf000-\uf0ff]|^o(?=\s)")
_SEPARATOR = re.compile(r"([,;|\t]|\.\s+(?=\D)|\s(?:and|or|nor|but|&)\s)", re.IGNORECASE)
_HEADING = re.compile(r"([^:=]+?)\s*[:=](?!//)(.*)")
_IDENTIFIER = re.compile(r"\s*([^\s:]*\d[^\s:]*)\s+(.*)")
_BEFORE = re.compile(r"[\s\"'\[]*([-+!~])(\s*)(?=[\"'(\[]*\w)")
_BETWEEN = re.compile(r"\s[-+!~]$|^\s+[-+]\s+$")
_AFTER = re.compile(r"[(\[]\s*([-+])\s*[)\]]|([-+])[\s.\"']*$")
_CLOSING_BRACKETS = re.compile(r"[(\[][^()\[\]]*\w[^()\[\]]*[)\]]\W*$")
_MOST_PIECES = 4  # that commas or "and" part one name into
_LONGEST_NAME, _MOST_WORDS = 16, 40  # words of a name, and of a line that is searched for names


@dataclass(frozen=True)
class Mention:
    """A term, by its ID or its name. ``present`` is None where nothing is said of that."""

    term: str
    present: bool | None = None
    before: str = ""  # a sign
    after: str = ""
    is_relabelled: bool = False  # the name beside its ID is another term's
    text: str = ""  # the piece of the line that has it
    link: str = ""  # the separator before that piece, such as a comma or "and"

    @property
    def is_bare(self) -> bool:
        """Whether no word and no sign says if the term is present."""
        return self.present is None and not (self.before or self.after)

    @property
    def is_denied_afterwards(self) -> bool:
        """As in "seizures were not seen", but not in "no seizures" or "seizures (absent)"."""
        text = HPO_ID.sub("ID0", re.sub(r"[(\[]HP.\d+[)\]]", "", self.text))
        said = [token[0].casefold() for token in words.tokens(text)]
        if self.present is not False or not said or _CLOSING_BRACKETS.search(text):
            return False
        return said[0] not in words.DENIALS and words.is_understood(said[-1])


@dataclass(frozen=True)
class Heading:
    """``present`` is what it says of the terms that follow, if it is understood."""

    text: str
    is_understood: bool
    present: bool | None = None


def heading(text: str) -> Heading:
    """A text that has no term, as a heading."""
    try:
        return Heading(text, True, words.heading_status(text))
    except UnexplainedError:
        return Heading(text, False)


def shared_denial(parts: Sequence[Heading | Mention]) -> Mention | None:
    """The second of two neighbours, if the denial of one of them may be meant for both."""
    for first, second in pairwise(parts):
        if isinstance(first, Heading) or isinstance(second, Heading) or second.link in (".", "but"):
            continue
        reaches_forward = first.present is False and second.is_bare
        if reaches_forward or (second.is_denied_afterwards and first.is_bare):
            return second
    return None


def indentation(text: str) -> int:
    """The number of spaces and tabs at the start of a line."""
    return len(text) - len(text.lstrip())


def ids_in(text: str) -> list[str]:
    """The HPO IDs of a text, in their usual form."""
    return [f"HP:{number[:9]:0>7}" for number in HPO_ID.findall(text)]


def without_bullet(text: str) -> str:
    """A line without its number or bullet, and without the stars that make it bold."""
    text = re.sub(r"\[ +\]|\( +\)", "\u2610", text.replace("**", ""))  # an empty box is no bullet
    return text[found.end() :] if (found := _BULLET.match(text)) else text


def bullet_of(text: str) -> str:
    """The shape before a line, such as a full or an empty circle."""
    return "".join(_SHAPE.findall(text[: len(text) - len(without_bullet(text))]))


def _signs(text: str) -> tuple[str, str, str]:
    """The sign before a text, the sign after it, and the text without them."""
    before = after = ""
    if found := _BEFORE.match(text):
        before = PLUS if found[1] == "+" else DASH if found[1] == "-" and found[2] else MINUS
        text = text[found.end() :]
    if found := _AFTER.search(text):
        after = PLUS if "+" in found[0] else MINUS if found[1] else DASH
        text = f"{text[: found.start()]} {text[found.end() :]}"
    return before, after, text


def beside(ids: list[str], text: str, vocabulary: Vocabulary) -> tuple[bool | None, bool]:
    """What a text says of some terms, once their own names are taken out of it.

    The second value tells whether the text is the name of another term.
    """
    if not (found := words.tokens(text)):
        return None, False
    names = {name for id_ in ids for name in vocabulary.names_of(id_)}
    spelled = [vocabulary.spelling(token[0]) for token in found]
    rest, start = text, 0
    while start < len(found):
        ends = range(min(len(found), start + _LONGEST_NAME), start, -1)
        for end in ends:
            span = slice(found[start].start(), found[end - 1].end())
            if spelled[start] and spelled[end - 1] and vocabulary.spelling(text[span]) in names:
                rest = rest[: span.start] + " " * len(text[span]) + rest[span.stop :]
                start = end - 1
                break
        start += 1
    if rest == text and words.is_plain_name(text, vocabulary):
        return None, True
    bag = {word for name in names for word in name.split()}
    own = frozenset(x[0].casefold() for x, word in zip(found, spelled, strict=True) if word in bag)
    return words.status_in(rest, own), False


def _by_ids(text: str, vocabulary: Vocabulary) -> list[Mention]:
    """Several IDs with only spaces between them may each have a sign, but share no denial."""
    first, after, text = _signs(text)
    ids, gaps = ids_in(text), HPO_ID.split(text)[::2]
    marks = [_BETWEEN.search(gap) for gap in gaps[1:-1]]
    signs = [first, *(_signs(f"{mark[0]}x")[0] if mark else "" for mark in marks)]
    rest = " ".join([gaps[0], *(_BETWEEN.sub("", gap) for gap in gaps[1:-1]), gaps[-1]])
    present, is_relabelled = beside(ids, rest, vocabulary)
    is_shared = len(set(ids)) > 1 and (present is False or after)
    if is_shared or EXCLUDED_ID in ids or re.search(r"\w\s+[-!]$", gaps[0]):
        raise UnexplainedError
    for id_, digits in zip(ids, HPO_ID.findall(text), strict=True):
        lacks_a_digit = digits.startswith("0") and len(digits) < 7  # any one, not just a zero
        if lacks_a_digit and vocabulary.spelling(rest) not in vocabulary.names_of(id_):
            raise UnexplainedError
    return [
        Mention(x, present, sign, after, is_relabelled) for x, sign in zip(ids, signs, strict=True)
    ]


def by_name(text: str, vocabulary: Vocabulary) -> Mention | None:
    """The longest name in a text, if all the other words are understood."""
    before, after, text = _signs(text)
    if after == PLUS and vocabulary.is_name(graded := f"{text.rstrip()}+"):  # "... grade 1+"
        return Mention(graded.strip(), None, before)
    found = words.tokens(text)
    unknown = [i for i, token in enumerate(found) if not words.is_understood(token[0])]
    if not unknown or len(found) > 2 * _LONGEST_NAME:
        return None
    spans = [(a, b) for a in range(unknown[0] + 1) for b in range(unknown[-1], len(found))]
    for first, last in sorted(spans, key=lambda span: span[0] - span[1]):
        start, end = found[first].start(), found[last].end()
        if words.is_plain_name(name := text[start:end], vocabulary):
            if re.search(r"(?i)\babsent\s+$|^\W*-", text[:start]):  # as in "Absent speech"
                return None
            try:
                present = words.status_in(f"{text[:start]} {text[end:]}")
            except UnexplainedError:
                return None
            return Mention(name + ")" * (name.count("(") > name.count(")")), present, before, after)
    return None


def has_term(text: str, vocabulary: Vocabulary) -> bool:
    """Whether an ID or the name of a phenotype stands anywhere in a text."""
    found = words.tokens(text)[:_MOST_WORDS]
    spans = ((a, b) for i, a in enumerate(found) for b in found[i : i + _LONGEST_NAME])
    names = (text[first.start() : last.end()] for first, last in spans)
    spelled_out = (name for name in names if len(name) > 6 or not name.isupper())  # DOB, MRN
    return bool(HPO_ID.search(text)) or any(
        words.is_plain_name(name, vocabulary) for name in chain([text], spelled_out)
    )


def _mentions(text: str, vocabulary: Vocabulary) -> list[Mention] | None:
    """None if the text has no term, or something that is not understood."""
    try:
        if HPO_ID.search(text):
            return _by_ids(text, vocabulary)
    except UnexplainedError:
        return None
    return [found] if (found := by_name(text, vocabulary)) else None


def _piece(text: str, vocabulary: Vocabulary) -> list[Heading | Mention] | None:
    """The terms between two separators, after a heading such as "Absent:" if there is one."""
    first_id = HPO_ID.search(text)
    split = _HEADING.match(text)
    if split and first_id and split.end(1) >= first_id.start():
        split = None
    title = heading(split[1].strip(" \"'{-")) if split else None
    is_titled = title and title.is_understood and not words.is_plain_name(title.text, vocabulary)
    if not is_titled and (found := _mentions(text, vocabulary)):
        return [*found]
    if not split and first_id and (split := _IDENTIFIER.fullmatch(text)):
        title = Heading(split[1], False) if split.end(1) < first_id.start() else None
    if split and title and not by_name(title.text, vocabulary):
        rest = _piece(split[2], vocabulary) if words.tokens(split[2]) else []
        return None if rest is None else [title, *rest]
    return None


def _joined(pieces: list[str], vocabulary: Vocabulary) -> Iterator[tuple[str, str]]:
    """Each piece with the separator before it. A name that has a separator in it stays whole."""
    start = 0
    while start < len(pieces):
        for end in range(min(len(pieces), start + 2 * _MOST_PIECES - 1), start + 1, -2):
            text = "".join(pieces[start:end])
            ids, outer = ids_in(text), (pieces[start], pieces[end - 1])
            bare = HPO_ID.sub(" ", text)
            if len(ids) < 2 and all(words.tokens(HPO_ID.sub("", each)) for each in outer):
                found = by_name(bare, vocabulary) or by_name(bare.partition(":")[2], vocabulary)
                if found and _SEPARATOR.search(found.term):
                    break
        else:
            end = start + 1
        yield pieces[start - 1].strip().lower() if start else "", "".join(pieces[start:end])
        start = end + 1


def parts_of(line: str, vocabulary: Vocabulary) -> list[Heading | Mention]:
    """The headings and terms of a line, in order. All that is on it must be accounted for."""
    line = line if words.is_plain_name(line, vocabulary) else without_bullet(line)  # 11 ribs
    if not HPO_ID.search(line) and (whole := by_name(line, vocabulary)):
        return [replace(whole, text=line)]
    found, remarks = list[Heading | Mention](), list[str]()
    for separator, text in _joined(_SEPARATOR.split(line), vocabulary):
        last = found[-1] if found and isinstance(found[-1], Mention) else None
        if (parts := _piece(text, vocabulary)) is None:
            if HPO_ID.search(text):
                raise UnexplainedError(text)
            remarks.append(text)
            continue
        parts = [
            replace(x, text=text, link=separator) if isinstance(x, Mention) else x for x in parts
        ]
        if separator in ("or", "nor"):  # "no ataxia or tremor"; otherwise it is a doubt
            if not last or last.present is not False or not isinstance(parts[0], Mention):
                raise UnexplainedError(text)
            found += [replace(x, present=False) if isinstance(x, Mention) else x for x in parts]
        else:
            found += parts
    ids = ids_in(line)
    names = (
        {name for id_ in ids for name in vocabulary.names_of(id_)}
        if len(found) > len(ids) or remarks
        else set()
    )
    for part in [
        x for x in found if isinstance(x, Mention) and vocabulary.spelling(x.term) in names
    ]:
        found.remove(part)  # it is the label of an ID, and what is said of it is said of that
        sign = {PLUS: "(+)", MINUS: "(-)", DASH: "-", "": ""}[part.after or part.before]
        status = {None: "", True: "present", False: "excluded"}[part.present]
        remarks.append(f"{status} {sign}")
    for text in remarks:
        found = _with_remark(found, text, ids, vocabulary)
    return found


def _with_remark(
    found: list[Heading | Mention], text: str, ids: list[str], vocabulary: Vocabulary
) -> list[Heading | Mention]:
    """Attach a piece without a term to the term next to it. There must be only one such term."""
    mentions, (_, after, rest) = [x for x in found if isinstance(x, Mention)], _signs(text)
    try:
        present, _ = beside(ids, rest, vocabulary)
    except UnexplainedError:
        raise UnexplainedError(text) from None
    if (said := {token[0].casefold() for token in words.tokens(rest)}) and said <= words.FILLERS:
        raise UnexplainedError(text)  # alone, such a word is more likely meant as a phenotype
    if present is not False and not after:
        if present and any(each.present is False for each in mentions):
            raise UnexplainedError(text)
        return found
    if len(mentions) != 1 or mentions[0].present is not None or mentions[0].after:
        raise UnexplainedError(text)
    changed = replace(mentions[0], present=present, after=after)
    return [changed if isinstance(each, Mention) else each for each in found]
