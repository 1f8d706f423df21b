"""``similar``."""

from argparse import Namespace

from gfweyr.certifying.modules import with_similarity
from gfweyr.cli.asking.proofs import check_proof_files, wants_evidence, write_proofs
from gfweyr.cli.common import read_separately, show
from gfweyr.display import text
from gfweyr.fields.spec import FieldSpec
from gfweyr.linalg.boundary import plain_tuple
from gfweyr.linalg.symbolic import as_fractions
from gfweyr.modules.similarity import compare
from gfweyr.records.tuple_file import TupleRecord


def similar(options: Namespace) -> None:
    check_proof_files(options, claims_only=True)
    readings = read_separately(options, options.files)
    (field, one), (_, other) = (plain_tuple(each.field, each.matrices) for each in readings)
    found, spec = compare(field, one, other), FieldSpec.of(field)
    if isinstance(found, str):
        data, lines = {"similar": False, "reason": found}, [f"not similar: {found}"]
    else:
        data = {"similar": True, "similarity": (rows := as_fractions(found))}
        where = f" over {spec}{spec.definitions()}" if spec.numbers else ""
        meaning = "inv(C) A C takes each matrix A of the first to that of the second"
        lines = [f"similar{where}: {meaning}", "", "C =", *text.matrix(rows)]
    data["field"] = spec.to_json()
    if wants_evidence(options):
        record = TupleRecord(spec, as_fractions(one), {})
        data |= write_proofs(options, with_similarity(record, field, one, other, found))
    show(options, data, lines)
