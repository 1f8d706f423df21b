"""Turning the flags for the paper's settings into a field and keywords."""

from argparse import Namespace
from typing import Any

from gfweyr.cli.common import read_files
from gfweyr.cli.flags import SETTING_FLAGS
from gfweyr.fields.spec import FieldSpec, parse_field
from gfweyr.linalg.boundary import GaloisField
from gfweyr.trials.settings import make_settings
from gfweyr.weyr.structure import check_structure


def field_and_settings(options: Namespace) -> tuple[GaloisField, dict[str, Any]]:
    """Return the field and the paper's settings that the flags give."""
    top, spec = check_structure(options.structure)[0], parse_field(options.field, options.poly)
    settings = {name: getattr(options, name, None) for name, *_ in SETTING_FLAGS}
    corners = getattr(options, "corners", None)
    if corners not in (None, "weyr", "general"):
        rows = read_files(options, [corners], spec, top).matrices
        corners = spec.build()(rows)
    elif spec.order > 2**64:  # such a field can take minutes to build, so check the rest first
        make_settings(
            options.structure, FieldSpec(2).build(), options.matrices, corners, **settings
        )
    return spec.build(), {**settings, "corners": corners}
