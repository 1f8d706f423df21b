"""``verify``. It imports neither galois nor any kernel."""

import json
from argparse import Namespace

from gfweyr.cli.common import show
from gfweyr.records.tuple_file import CLAIMS, TupleRecord


def verify(options: Namespace) -> int:
    record = TupleRecord.read(options.file)
    verdicts = record.verify()
    false = [verdict.claim for verdict in verdicts if not verdict.holds]
    field = record.family or record.field
    lines = [f"{len(record.matrices)} matrices over {field}, rechecked with sympy alone"]
    for verdict in verdicts:
        found = verdict.found if isinstance(verdict.found, str) else json.dumps(verdict.found)
        outcome = "confirmed" if verdict.holds else f"FALSE, found {found}"
        lines.append(f"  {verdict.claim} {json.dumps(verdict.claimed)}: {outcome}")
    if unchecked := record.unchecked:
        names = ", ".join(map(json.dumps, unchecked))
        lines.append(f"Not checked: {names}. The known claims are {', '.join(CLAIMS)}.")
    holds = "The claims that were checked hold." if unchecked else "Every claim holds."
    lines.append(f"False: {', '.join(false)}." if false else holds)
    claims = {v.claim: {"claimed": v.claimed, "found": v.found, "holds": v.holds} for v in verdicts}
    data = {"verified": not false, "false_claims": false, "claims": claims, "unchecked": unchecked}
    show(options, data, lines)
    return 1 if false else 0
