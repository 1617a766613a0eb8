"""Splitting a file of many cases, so that each is then read just as it would be alone."""

from brw.loader.formats.cases.cohorts.candidates import candidates_by_case
from brw.loader.formats.cases.cohorts.parts import Choices, Part, as_label, id_of, packets
from brw.loader.formats.cases.cohorts.splitting import table_rows

__all__ = ["Choices", "Part", "as_label", "candidates_by_case", "id_of", "packets", "table_rows"]
