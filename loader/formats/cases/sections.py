"""A case's lines in order: which heading and which sign each term stands under.

No message quotes a file or a pasted text, since it may name the patient.
"""

import re

from brw.loader.errors import InputError, WhichPhenotypeError, listing
from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.contrasts import Contrasts, Term
from brw.loader.formats.cases.lines import Heading, Mention
from brw.loader.formats.cases.words import HOW, UnexplainedError, Vocabulary
from brw.loader.genes.names import NO_ERROR_CELL
from brw.loader.genes.tokens import HPO_ID
from brw.loader.tidy import GeneList

MOST_TERMS = 200
TOO_MANY = (
    f"The case has more than the limit of {MOST_TERMS} phenotypes. Keep only the most important "
    "ones."
)
COMMENT = re.compile(rf'\s*"?{NO_ERROR_CELL}(#+|//)')
EMPTY = re.compile(r"[-=_*+|:`\s,;\"'\[\]{}()]*|sep=.")
_HEADINGS = 'Use the headings "Present:" and "Absent:".'
_MAY_DENY = "This heading may mean that the terms after it are absent."
_ABOUT_THE_LAST = f"This line may be about the term above it, and may change its meaning. {HOW}"
_MAY_BE_STATUS = f"This line may say which terms are present. {HOW}"
LONGEST_LINE = 20_000  # characters
_END_OF_HEADING = re.compile(r"[:=\t,]\W*(none|nil|n/?a)?\W*$", re.IGNORECASE)
_MARK = re.compile(r"(?:^|[\s,;])(?:[01+-]|yes|no|true|false|[ynx])(?=$|[\s,;])", re.IGNORECASE)
_BROKEN_ID = re.compile(r"\W*(HP\W?[\dOl]{5,}\b.*|0\d{6}\W*)")
_POINTING = {"last", "latter", "above", "these", "those", "marked", "brackets", "parentheses"}
_STATUS = words.DENIALS | words.AFFIRMATIONS | {"true", "false", "0", "1", "+"}


def _may_be_status(text: str) -> bool:
    """Whether a line may give the status of terms, as "excluded: true" or a row of 1 and 0 do."""
    own = {token[0].casefold() for token in words.tokens(text)} - words.FILLERS
    if words.has_denial(text) and own & _POINTING:
        return True
    return len(_MARK.findall(text)) > 1 or (bool(own) and own <= _STATUS)


def _is_row_of_values(text: str, terms: str, is_below: bool) -> bool:
    """Whether a line has a value for each of three or more terms on the line next to it."""
    cells, beside = ([cell.strip() for cell in re.split("[,;|]", x)] for x in (text, terms))
    filled = list(filter(None, cells))
    is_aligned = len(cells) == len(beside) > 2 and all(beside) and len(filled) > 1
    return is_aligned and (is_below or len(set(filled)) < len(filled))


class Sections:
    """Takes a case line by line, and stops where a term's meaning is not certain."""

    def __init__(self, vocabulary: Vocabulary, label: str | None, has_ids: bool) -> None:
        self.notes: list[str] = []
        self._vocabulary, self._label, self._has_ids = vocabulary, label, has_ids
        self._terms: list[Term] = []
        self._section = 0
        self._under: bool | None = None
        self._skipped: list[int] = []
        self._last_line = ""
        self._denial_above = 0  # the line just above the first term, if it may deny the terms
        self._is_inline = False  # the heading stands on one line with its terms
        self._has_groups = False  # there are further headings below it
        # The numbers of the lines that leave a doubt, or 0.
        self._above = 0  # it is not understood, and stands just above the first terms
        self._title = 0  # the same, if it has the form of a heading
        self._between = 0  # it is not understood, and stands below a term
        self._end_of_absent = 0  # the absent terms may end there
        self._unused = 0  # it says "absent" or "present", and no term has followed yet

    def stop(self, message: str, line: int) -> InputError:
        """An error at a line."""
        return InputError(message, self._label, line)

    def _is_in_absent_terms(self) -> bool:
        return self._under is False and any(x.section == self._section for x in self._terms[-1:])

    def _follows_term(self, line: int) -> bool:
        return bool(self._terms) and self._terms[-1].line == line - 1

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

    def add(
        self, mention: Mention, line: int, label: str = "", starts_line: bool = True, text: str = ""
    ) -> None:
        """Add one term, from a table row or a line. For a line, give its whole ``text``."""
        is_absent = mention.present is False or (self._under is False and not mention.present)
        if self._denial_above and not self._section and mention.present is None:
            raise self.stop(f"{_MAY_DENY} {_HEADINGS}", self._denial_above)
        is_after_gap = bool(self._terms) and line > self._terms[-1].line + 1 and not self._section
        if is_after_gap and self._title and self._terms[0].line == self._title + 1:
            raise self.stop(
                f"This line may be the heading of only the first terms. {_HEADINGS}", self._title
            )
        if self._end_of_absent and mention.present is None:
            doubt = "It is not clear whether the absent terms end here."
            raise self.stop(f"{doubt} {_HEADINGS}", self._end_of_absent)
        if (
            self._between
            and mention.present is not False
            and (not is_absent or self._is_in_absent_terms())
        ):
            raise self.stop(
                "This line is not a phenotype. It could be a heading which says that the terms "
                "after it are absent, or which begins another case. Correct or remove it. "
                f"{_HEADINGS}",
                self._between,
            )
        if len(self._terms) >= 2 * MOST_TERMS:
            raise self.stop(TOO_MANY, line)
        self._terms.append(
            Term(mention, line, text, self._section, self._under, label, starts_line)
        )
        self._unused = 0

    def _check_denials(self, parts: list[Heading | Mention], line: int) -> None:
        """Check a line with present and absent terms. A typed line may mix them, with commas."""
        if (second := lines.shared_denial(parts)) is None:
            return
        if self._label or second.link in ("and", "&"):
            raise self.stop(f"It is not clear how many terms on this line are absent. {HOW}", line)
        self.notes.append('A word such as "no" marks only the phenotype next to it as absent.')

    def add_line(self, parts: list[Heading | Mention], line: int, text: str = "") -> None:
        """The headings and the terms of one line."""
        is_wrapped = self._last_line.endswith(",") and self._follows_term(line)
        self._check_denials([self._terms[-1].mention, *parts] if is_wrapped else parts, line)
        label, starts_line = "", True
        for part in parts:
            if isinstance(part, Mention):
                self.add(part, line, label, starts_line, text)
                starts_line = False
                continue
            if part.is_understood:
                self._enter(part, line)
                self._is_inline = True
            else:
                self._refuse_denial(part.text, line)
                self._end_of_absent = line if self._is_in_absent_terms() else self._end_of_absent
                label = part.text
            starts_line = True

    def _check_below_terms(self, text: str, line: int, is_comment: bool) -> None:
        """A last line, such as a signature, is left out unless it may belong to the terms."""
        bare, above = lines.without_bullet(text).strip(), self._terms[-1].text
        is_attached = self._follows_term(line) and not is_comment
        if _may_be_status(bare):
            raise self.stop(_MAY_BE_STATUS, line)
        if is_attached and (bare[:1] == "(" or lines.indentation(text) > lines.indentation(above)):
            raise self.stop(_ABOUT_THE_LAST, line)
        is_like_a_name = is_attached and not self._has_ids and not re.search(r"[:=\d]", bare)
        if is_like_a_name or _BROKEN_ID.fullmatch(bare):
            raise self.stop(
                "This line is not a phenotype that brw knows. Correct or remove it. An HPO ID "
                "looks like HP:0001250.",
                line,
            )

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
            self._title = line if bare.endswith(":") or bare.isalpha() else 0
            is_fact = re.search(r"[:=\t]\s*\w|\d", bare)  # such as "Family history: none"
            self._denial_above = line if words.has_denial(bare) and not is_fact else 0
        else:
            self._check_below_terms(text, line, is_comment)
            self._between = self._between or line
        if len(self._skipped) >= MOST_TERMS:
            raise self.stop(
                f"More than {MOST_TERMS} lines have no phenotype. Give only the phenotypes of one "
                "case.",
                line,
            )
        self._skipped += [] if is_comment else [line]

    def _parts(self, text: str, line: int, is_comment: bool) -> list[Heading | Mention]:
        """The headings and terms of a line, or an empty list if it has no term."""
        is_preamble = self._has_ids and not self._terms and not HPO_ID.search(text)
        try:
            parts = lines.parts_of(text, self._vocabulary)
        except UnexplainedError:
            if is_comment or is_preamble or not lines.has_term(text, self._vocabulary):
                return []
            raise self.stop(f"brw does not understand part of this line. {HOW}", line) from None
        if is_preamble and any(isinstance(x, Heading) and not x.is_understood for x in parts):
            return []  # such as "Reason for referral: ataxia", above a list of IDs
        return parts if any(isinstance(part, Mention) for part in parts) else []

    def read_line(self, text: str, line: int) -> None:
        """Any line that is not a row of a table."""
        if len(text) > LONGEST_LINE:
            raise self.stop(TOO_MANY, line)
        if EMPTY.fullmatch(text):
            self._end_of_absent = line if self._is_in_absent_terms() else self._end_of_absent
        else:
            self._read_filled_line(text, line)
        self._last_line = text.rstrip()

    def _read_filled_line(self, text: str, line: int) -> None:
        comment = COMMENT.match(text)
        rest = text[comment.end() :] if comment else text
        if not (parts := self._parts(rest, line, bool(comment))):
            if self._follows_term(line) and _is_row_of_values(text, self._last_line, True):
                raise self.stop(_MAY_BE_STATUS, line)
            self._add_text(rest, line, bool(comment))
        elif comment:
            self.notes.append(f"Line {line} is a comment, so the phenotype on it is left out.")
        else:
            is_continued = text[:1].isspace() or self._last_line.endswith(",")
            if self._is_inline and self._is_in_absent_terms() and not is_continued:
                self._end_of_absent = line
            if not self._follows_term(line) and _is_row_of_values(self._last_line, text, False):
                raise self.stop(_MAY_BE_STATUS, line - 1)
            self.add_line(parts, line, text)

    def finish(self) -> GeneList:
        """The terms in order, with the weight 0 for those that are absent."""
        if self._unused and self._terms:
            raise self.stop(_ABOUT_THE_LAST, self._unused)
        contrasts = Contrasts(self._terms, self._vocabulary, not self._label, self.stop)
        weights = [float(is_present) for is_present in contrasts.presence()]
        present = [term for term, weight in zip(self._terms, weights, strict=True) if weight]
        if other := next((term for term in present if term.label != present[0].label), None):
            raise self.stop(
                "The terms have different labels before them. The labels may name several cases, "
                f"or say that some terms are absent. Give one case only. {_HEADINGS}",
                other.line,
            )
        relabelled = [term.line for term in self._terms if term.mention.is_relabelled]
        for numbers, note in (
            (self._skipped, "Text with no phenotype is left out"),
            ([term.line for term in present if term.label], "A label before the terms is left out"),
            (relabelled, "An HPO ID is used, although the name next to it belongs to another term"),
        ):
            where = f", on line {listing([*map(str, dict.fromkeys(numbers))], 20)}"
            self.notes += [f"{note}{where if self._label else ''}."] if numbers else []
        return GeneList([term.mention.term for term in self._terms], weights)
