"""``verify``. It imports neither galois nor any kernel."""

import json
from argparse import Namespace

from gfweyr.cli.common import show
from gfweyr.records.rechecking import recheck
from gfweyr.reference.verify import Verdict

_LONGEST_SHOWN = 200  # characters of a claim, which may hold whole matrices


def _line(verdict: Verdict) -> str:
    claimed = json.dumps(verdict.claimed)
    found = verdict.found if isinstance(verdict.found, str) else json.dumps(verdict.found)
    shown = f" {claimed}" if len(claimed) <= _LONGEST_SHOWN else ""
    outcome = "confirmed" if verdict.holds else f"FALSE, found {found:.{_LONGEST_SHOWN}}"
    return f"  {verdict.claim}{shown}: {outcome}"


def verify(options: Namespace) -> int:
    subject, verdicts, unchecked, known = recheck(options.file)
    false = [verdict.claim for verdict in verdicts if not verdict.holds]
    lines = [f"{subject}, rechecked by the reference", *map(_line, verdicts)]
    if unchecked:
        names = ", ".join(map(json.dumps, unchecked))
        lines.append(f"Not checked: {names}. The known claims are {', '.join(known)}.")
    holds = "The claims that were checked hold." if unchecked else "Every claim holds."
    lines.append(f"False: {', '.join(false)}." if false else holds)
    claims = {v.claim: {"claimed": v.claimed, "found": v.found, "holds": v.holds} for v in verdicts}
    data = {"verified": not false, "false_claims": false, "claims": claims, "unchecked": unchecked}
    show(options, data, lines)
    return 1 if false else 0
