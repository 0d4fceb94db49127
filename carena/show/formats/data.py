"""A report for other programs: CSV and JSON, with every digit."""

import csv
import io
import json
from typing import Any

from carena.show.formats.report import Description, Later
from carena.version import __version__
from hullgeom.steps import in_step

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_ROWS_AT_ONCE = 500


def as_json(report: Description) -> str:
    """Strict JSON: a missing number is null."""
    head = {"program": "carena", "version": __version__}
    points = {} if report.open_points is None else {"open_points": [one.to_record() for one in report.open_points]}
    document = {**head, **report.data, **points, "assumptions": dict(report.facts), "notices": list(report.notices)}
    members = [f" {json.dumps(key)}: {_as_member(value, report.title)}" for key, value in document.items()]
    return "{\n" + ",\n".join(members) + "\n}\n"


def _as_member(value: Any, title: str) -> str:
    """A list is written some rows at a time, so that its progress can be told."""
    if not (isinstance(value, list | Later) and value):
        return _indented(value)
    starts = in_step(title, range(0, len(value), _ROWS_AT_ONCE))
    parts = (_indented(value[start : start + _ROWS_AT_ONCE]).removeprefix("[").removesuffix("\n ]") for start in starts)
    return "[" + ",".join(parts) + "\n ]"


def _indented(value: Any) -> str:
    return json.dumps(value, indent=1, allow_nan=False, default=list).replace("\n", "\n ")


def as_csv(report: Description) -> str:
    """One header row of the JSON keys, then the records."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    keys = [column.key for column in report.records.columns]
    writer.writerow(keys)
    rows = in_step(report.records.title, report.records.rows)
    writer.writerows([_cell(row.get(key)) for key in keys] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    # The apostrophe stops a spreadsheet from running text as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
