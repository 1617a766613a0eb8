"""A case's lines in order: which heading and which sign each term stands under.

No message quotes a file or a pasted text, since it may name the patient.
"""

import re
from dataclasses import dataclass

from brw.loader.errors import InputError, WhichPhenotypeError, listing
from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.lines import DASH, MINUS, PLUS, Heading, Mention
from brw.loader.formats.cases.words import UnexplainedError, Vocabulary
from brw.loader.genes.names import NO_ERROR_CELL
from brw.loader.genes.tokens import HPO_ID
from brw.loader.tidy import GeneList

MOST_TERMS = 200
TOO_MANY = f"That is more than the limit of {MOST_TERMS} phenotypes for one case."
COMMENT = re.compile(rf'\s*"?{NO_ERROR_CELL}(#+|//)')
EMPTY = re.compile(r"[-=_*+|:`\s,;\"'\[\]{}()]*|sep=.")
HOW = 'Write each phenotype as its ID or its name alone, with "no" before one that is absent.'
_HEADINGS = 'Use the headings "Present:" and "Absent:".'
_MAY_DENY = "This heading may deny the terms after it."
LONGEST_LINE = 20_000  # characters
_END_OF_HEADING = re.compile(r"[:=\t,]\W*(none|nil|n/?a)?\W*$", re.IGNORECASE)
_MARK = re.compile(r"(?:^|[\s,;])(?:[01+-]|yes|no|true|false|[ynx])(?=$|[\s,;])", re.IGNORECASE)
_POINTING = {"last", "latter", "above", "these", "those", "marked", "brackets", "parentheses"}
_STATUS = words.DENIALS | words.AFFIRMATIONS | {"true", "false", "0", "1", "+"}


@dataclass(frozen=True)
class _Term:
    mention: Mention
    line: int
    section: int  # how many headings are above it
    under: bool | None  # what the last of them says
    label: str  # a text before it on its line that is not understood
    starts_line: bool


def _may_be_status(text: str) -> bool:
    """Such as "excluded: true" below a term, a row of 1 and 0, or "the last was not seen"."""
    own = {token[0].casefold() for token in words.tokens(text)} - words.FILLERS
    if words.has_denial(text) and own & _POINTING:
        return True
    return len(_MARK.findall(text)) > 1 or (bool(own) and own <= _STATUS)


class Sections:
    """Takes a case line by line, and stops where a term's meaning is not certain."""

    def __init__(self, vocabulary: Vocabulary, label: str | None, has_ids: bool) -> None:
        self.notes: list[str] = []
        self._vocabulary, self._label, self._has_ids = vocabulary, label, has_ids
        self._terms: list[_Term] = []
        self._section = 0
        self._under: bool | None = None
        self._skipped: list[int] = []
        self._last_line = ""
        self._bullets: dict[tuple[int, int], str] = {}  # by section and indentation
        self._denial_above = 0  # the line just above the first term, if it may deny the terms
        self._is_inline = False  # the heading stands on one line with its terms
        self._has_groups = False  # there are further headings below it
        # The numbers of the lines that leave a doubt, or 0.
        self._above = 0  # it is not understood, and stands just above the first terms
        self._between = 0  # it is not understood, and stands below a term
        self._end_of_absent = 0  # the absent terms may end there
        self._unused = 0  # it says "absent" or "present", and no term has followed yet

    def stop(self, message: str, line: int) -> InputError:
        """An error at a line."""
        return InputError(message, self._label, line)

    def _is_in_absent_terms(self) -> bool:
        return self._under is False and any(x.section == self._section for x in self._terms[-1:])

    def _enter(self, heading: Heading, line: int) -> None:
        is_group = not words.SYSTEMS.isdisjoint(heading.text.casefold().split())
        if heading.present is None and self._under is False:
            if not self._is_in_absent_terms():
                self._has_groups = True
                return
            if is_group or self._has_groups:  # it may be one of several below "Absent:"
                self._end_of_absent = line
                return
        unmarked = [x for x in self._terms if x.mention.present is None and not x.section]
        if self._above and unmarked and heading.present is not False and not is_group:
            raise self.stop(
                f"This line may be the heading of the terms below. {_HEADINGS}", self._above
            )
        self._section, self._under = self._section + 1, heading.present
        self._end_of_absent, self._is_inline, self._has_groups = 0, False, False

    def _refuse_denial(self, text: str, line: int) -> None:
        if words.has_denial(text):
            raise self.stop(f"{_MAY_DENY} {_HEADINGS}", line)

    def add(self, mention: Mention, line: int, label: str = "", starts_line: bool = True) -> None:
        """One term, of a line or of a table's row."""
        is_absent = mention.present is False or (self._under is False and not mention.present)
        if self._denial_above and not self._section and mention.present is None:
            raise self.stop(f"{_MAY_DENY} {_HEADINGS}", self._denial_above)
        if self._end_of_absent and mention.present is None:
            doubt = "It is not clear whether the absent terms end here."
            raise self.stop(f"{doubt} {_HEADINGS}", self._end_of_absent)
        if (
            self._between
            and mention.present is not False
            and (not is_absent or self._is_in_absent_terms())
        ):
            raise self.stop(
                "This line is no phenotype. As a heading, it could deny the terms after it or "
                f"begin another case. Correct or remove it. {_HEADINGS}",
                self._between,
            )
        if len(self._terms) >= 2 * MOST_TERMS:
            raise self.stop(TOO_MANY, line)
        self._terms.append(_Term(mention, line, self._section, self._under, label, starts_line))
        self._unused = 0

    def add_line(self, parts: list[Heading | Mention], line: int) -> None:
        """The headings and the terms of one line."""
        label, is_denied, starts_line = "", False, True
        for part in parts:
            if isinstance(part, Mention):
                if is_denied and part.present is None and not (part.before or part.after):
                    if self._label:
                        raise self.stop(
                            f"It is not clear how many terms this line denies. {HOW}", line
                        )
                    self.notes.append(
                        'The word "no" is taken to deny only the phenotype beside it.'
                    )
                self.add(part, line, label, starts_line)
                is_denied, starts_line = is_denied or part.present is False, False
                continue
            if part.is_understood:
                self._enter(part, line)
                self._is_inline = True
            else:
                self._refuse_denial(part.text, line)
                self._end_of_absent = line if self._is_in_absent_terms() else self._end_of_absent
                label = part.text
            is_denied, starts_line = False, True

    def _add_text(self, text: str, line: int, is_comment: bool) -> None:
        """A line with no term: a heading, a fact on the patient, a footnote or an unknown name."""
        bare = lines.without_bullet(text).strip()
        end = _END_OF_HEADING.search(bare)
        title = lines.heading(bare[: end.start() if end else None].strip("-=*_ "))
        if title.is_understood and not re.search(r"[:=]\s*\w|\d", title.text):
            if not (end and end[1]):  # "Absent: none" has no terms below it
                self._enter(title, line)
                self._unused = line if title.present is not None and not end else 0
            return
        if not is_comment and ":" not in bare and not self._vocabulary.is_name(bare):
            near = self._vocabulary.suggestions(bare, surely=True)
            is_item = bare != text.strip() or re.match(r"[-+]\s*\w", bare)
            if near or (is_item and not self._has_ids and "**" not in text):
                ask = "Did you mean:" if near else HOW
                raise WhichPhenotypeError(
                    f"This line names no phenotype. {ask}", near, self._label, line
                )
        if not self._terms:
            self._refuse_denial(bare if bare.endswith(":") else "", line)
            self._above = line
            is_fact = re.search(r"[:=\t]\s*\w|\d", bare)  # such as "Family history: none"
            self._denial_above = line if words.has_denial(bare) and not is_fact else 0
        elif _may_be_status(bare):
            raise self.stop(f"This line may say which terms are present. {HOW}", line)
        else:
            self._between = self._between or line
        if len(self._skipped) >= MOST_TERMS:
            raise self.stop(f"Over {MOST_TERMS} lines have no phenotype. Give one case.", line)
        self._skipped += [] if is_comment else [line]

    def _parts(self, text: str, line: int, is_comment: bool) -> list[Heading | Mention]:
        """An empty list for a line that has no term."""
        is_preamble = self._has_ids and not self._terms and not HPO_ID.search(text)
        try:
            parts = lines.parts_of(text, self._vocabulary)
        except UnexplainedError:
            if is_comment or is_preamble or not lines.has_term(text, self._vocabulary):
                return []
            raise self.stop(
                f"brw does not understand all that is on this line. {HOW}", line
            ) from None
        if is_preamble and any(isinstance(x, Heading) and not x.is_understood for x in parts):
            return []  # such as "Reason for referral: ataxia", above a list of IDs
        return parts if any(isinstance(part, Mention) for part in parts) else []

    def _check_bullet(self, text: str, line: int) -> None:
        """A list may mark what is present with a full circle, and the rest with an empty one."""
        place = self._section, len(text) - len(text.lstrip())
        if (bullet := lines.bullet_of(text)) and self._bullets.setdefault(place, bullet) != bullet:
            raise self.stop(f"This line has another bullet, which may deny it. {HOW}", line)

    def read_line(self, text: str, line: int) -> None:
        """Any line that is not a row of a table."""
        if len(text) > LONGEST_LINE:
            raise self.stop(TOO_MANY, line)
        if EMPTY.fullmatch(text):
            self._end_of_absent = line if self._is_in_absent_terms() else self._end_of_absent
            return
        comment = COMMENT.match(text)
        rest = text[comment.end() :] if comment else text
        if not (parts := self._parts(rest, line, bool(comment))):
            self._add_text(rest, line, bool(comment))
        elif comment:
            self.notes.append(f"Line {line} is a comment, so the phenotype on it is left out.")
        else:
            is_continued = text[:1].isspace() or self._last_line.endswith(",")
            if self._is_inline and self._is_in_absent_terms() and not is_continued:
                self._end_of_absent = line
            self.add_line(parts, line)
            self._check_bullet(text, line)
        self._last_line = text.rstrip()

    def _signs(self, term: _Term) -> list[str]:
        """A dash is a bullet if every line of its section starts with one, and none has a plus."""
        before, after = term.mention.before, term.mention.after
        own = [x for x in self._terms if x.section == term.section and x.starts_line]
        is_list = all(x.mention.before in (DASH, MINUS) for x in own)
        has_plus = any(x.mention.before == PLUS for x in self._terms)
        if is_list and not has_plus and term.starts_line and (len(own) > 1 or before == DASH):
            before = ""
        is_typed_minus = not self._label and not term.starts_line and not is_list
        is_unclear = before == DASH and not has_plus and not is_typed_minus
        is_unclear |= after == DASH and not any(x.mention.after == PLUS for x in self._terms)
        if is_unclear and term.under is not False:
            doubt = "A dash on this line may be a minus sign, or only a bullet or punctuation."
            raise self.stop(f"{doubt} {HOW}", term.line)
        return list(filter(None, (before, after)))

    def _is_present(self, term: _Term) -> bool:
        said = {term.mention.present, *(sign == PLUS for sign in self._signs(term))} - {None}
        if len(said) > 1 or (term.under is False and True in said):
            raise self.stop(f"A term on this line is both present and absent. {HOW}", term.line)
        return True in said if said else term.under is not False

    def finish(self) -> GeneList:
        """The terms in order, with the weight 0 for those that are absent."""
        if self._unused and self._terms:
            raise self.stop(f"This line may be about the term above it. {HOW}", self._unused)
        weights = [float(self._is_present(term)) for term in self._terms]
        present = [term for term, weight in zip(self._terms, weights, strict=True) if weight]
        if other := next((term for term in present if term.label != present[0].label), None):
            raise self.stop(
                "The terms have different labels, which may name several cases or deny some terms. "
                f"Give one case. {_HEADINGS}",
                other.line,
            )
        relabelled = [term.line for term in self._terms if term.mention.is_relabelled]
        for numbers, note in (
            (self._skipped, "Text with no phenotype is left out"),
            ([term.line for term in present if term.label], "A label before the terms is left out"),
            (relabelled, "An ID is used although the name beside it is that of another term"),
        ):
            where = f", on line {listing([*map(str, dict.fromkeys(numbers))], 20)}"
            self.notes += [f"{note}{where if self._label else ''}."] if numbers else []
        return GeneList([term.mention.term for term in self._terms], weights)
