"""Rechecking a tuple file or a certificate with the installed checker. No code in it is run."""

from typing import NamedTuple

from gfweyr.files import PathLike
from gfweyr.records.certificate import is_certificate, parts_of
from gfweyr.records.tuple_file import TupleRecord
from gfweyr.reference.checker.claims import FAILURES, claims_of, states_the_claims
from gfweyr.reference.verify import CLAIMS, Verdict, verdicts
from gfweyr.sources import read_text_of


class Rechecked(NamedTuple):
    subject: str
    verdicts: list[Verdict]
    unchecked: tuple[str, ...]  # the keys that name no known claim
    known: tuple[str, ...]


def _of_certificate(text: str) -> Rechecked:
    words, data = parts_of(text)
    found = verdicts(data, search=False)
    try:
        is_stated = states_the_claims(words, data)
    except FAILURES:
        is_stated = False
    if not is_stated:
        found.append(Verdict("claims_in_words", True, "that they are not those of the data"))
    unchecked = tuple(key for key in claims_of(data) if key not in CLAIMS)
    return Rechecked("the data of a certificate, whose code was not run", found, unchecked, CLAIMS)


def recheck(path: PathLike) -> Rechecked:
    name, text = read_text_of(path)
    try:
        if is_certificate(text):
            return _of_certificate(text)
        record = TupleRecord.parse(text)
        subject = f"{len(record.matrices)} matrices over {record.family or record.field}"
        return Rechecked(subject, record.verify(), record.unchecked, record.known_claims())
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
