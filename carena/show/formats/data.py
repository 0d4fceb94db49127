"""A report for other programs: CSV and JSON, with every digit."""

import csv
import io
import json
from typing import Any

from carena.show.formats.report import Description
from carena.version import __version__

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_json(report: Description) -> str:
    """Strict JSON: a missing number is null."""
    head = {"program": "carena", "version": __version__}
    points = {} if report.open_points is None else {"open_points": [one.to_record() for one in report.open_points]}
    document = {**head, **report.data, **points, "assumptions": dict(report.facts), "notices": list(report.notices)}
    return json.dumps(document, indent=1, allow_nan=False, default=list) + "\n"


def as_csv(report: Description) -> str:
    """One header row of the JSON keys, then the records."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    keys = [column.key for column in report.records.columns]
    writer.writerow(keys)
    writer.writerows([_cell(row.get(key)) for key in keys] for row in report.records.rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    # The apostrophe stops a spreadsheet from running text as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
