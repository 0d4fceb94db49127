"""The rows of a list that are no entries: its totals, which must agree with the rest, and its remarks."""

import re
from collections.abc import Iterator

from carena.ship.lists.formats import ARMS
from carena.ship.lists.lines import Line
from carena.ship.lists.listing import Listing, Total
from carena.ship.lists.names import WORDY
from carena.ship.lists.totals import ADDED, Sums, is_result, label_of, names_a_total, stated
from carena.tables.headers import folded, plain_words
from carena.tables.numbers import readings
from criteria.open_points import OpenPoint
from hullgeom.messages import tr

_OF_FREE_SURFACE = re.compile(r"\b(fs[cm]?|free surface|fluid|solid|correct\w+|corregid\w+|correccion|gg)\b")
_STATED_FREE_SURFACE = re.compile(
    r"\b(?:fs[mc]?|free.surfaces?|superficies? libres?|msl)\b"
    r"(?:[ :=.]|\([^()]*\)|\b(?:moments?|mom|corr\w*|effect|total|of|is|de)\b)*(?P<figure>\d(?:[\d.,]*\d)?)"
)
_MARGIN = re.compile(r"marg[ie]n|allowance")
_MARGIN_TO_ADD = re.compile(r"\b(?:add|plus|apply|anadir|sumar)\b.*marg[ie]n|marg[ie]n.*\bto be (?:added|applied)")
_OVERSTATED = 1.01  # Times a moment, by rounding.
_NEAR = 0.25  # Share of a sum, within which a row that is named as a total may be meant for it.
_SPREAD = 0.1  # Metres. Weights at one height may well add up to the next by chance.
_LONGEST_RUN = 60
_SENTENCE = 6  # Words.


def total_remarks(listing: Listing) -> Iterator[str | OpenPoint]:
    """A point for each row that could flatter the ship, and a note on each of the others."""
    sums = Sums(listing, listing.lines, [total.after for total in listing.totals])
    for total in listing.totals:
        yield _total_point(listing, sums, total) or _left_out(listing, total.label or total.line.text)
    if rows := [line.row for at, line in enumerate(listing.lines) if _is_like_a_total(listing, sums, at)]:
        fault = tr("rows look like totals of those above, and are read as weights")
        yield listing.point("counted_twice", fault, tr("If they are totals, name them 'Total'."), rows)
    if rows := [line.row for line in listing.remarks if not _is_harmless(listing, sums, line)]:
        fault = tr("rows give nothing that can be read, and are left out")
        yield listing.point("unused_row", fault, tr("Fill them in, or take them out."), rows)
    yield from (
        _left_out(listing, label_of(listing, one) or one.text) for one in listing.remarks if one.row not in rows
    )


def totalled_rows(listing: Listing) -> list[range]:
    """The rows that each total of masses or volumes counts."""
    sums, lines = Sums(listing, listing.lines, [total.after for total in listing.totals]), listing.lines
    found = (
        next((run for run in sums.runs(total.after) if run and sums.adds_up(total.line, key, run)), None)
        for total in listing.totals
        for key in ("mass", "volume")
    )
    return [range(lines[run[0]].row, lines[run[-1]].row + 1) for run in found if run]


def unfounded_notes(listing: Listing) -> Iterator[str]:
    """The words that state a free-surface moment or correction that the rows do not give, or a margin to be added."""
    header, lines = listing.header, listing.lines
    if "free_surface_moment" not in listing.form.columns:
        return
    moments = [line.values.get("free_surface_moment", 0.0) for line in lines]
    size = header.columns["free_surface_moment"].size if "free_surface_moment" in header.columns else 1.0
    has_margin = any(_MARGIN.search(line.text.lower()) for line in lines)
    texts = [*header.asides, *listing.sheet.comments]
    texts += [line.text for line in listing.remarks if not any(cell.is_number for cell in line.cells)]
    placed = [(text, sum(moments)) for text in texts]
    placed += [(line.cells[at].text, own) for line, own in zip(lines, moments, strict=True) for at in header.unmatched]
    for text, moment in placed:
        if found := _STATED_FREE_SURFACE.search(folded(text)):
            # A correction is over a displacement that the list may be only a part of.
            is_correction = bool(re.search("corr|fsc", found[0]))
            figures = readings(found["figure"]).values()
            if any(figures) and not (moment if is_correction else min(figures) * size <= _OVERSTATED * moment):
                yield text
        elif text in texts and not has_margin and _MARGIN_TO_ADD.search(folded(text)):
            yield text


def _left_out(listing: Listing, label: str) -> str:
    return tr("{}: left out the row {!r}", listing.name, label)


def _total_point(listing: Listing, sums: Sums, total: Total) -> OpenPoint | None:
    """A total is the sum of all the rows, or of a run of them that ends or starts beside it."""
    line, unknown = total.line, listing.sheet.placeholders
    if any((cell.row, cell.column) in unknown for cell in line.cells):
        return None
    summed = (line.cells[column.index] for key, column in listing.header.columns.items() if key.endswith(ADDED))
    if failed := next((cell for cell in summed if cell.text.startswith("#") and not cell.is_failed_look_up), None):
        fault = tr("the total in row {} is {}, so a row may be lost", line.row, failed.text)
        return listing.point("doubtful_cell", fault, tr("Correct the rows, or the total."))
    for key in ADDED:
        values = stated(listing, line, key)
        runs = [run for run in sums.runs(total.after) if values and sums.adds_up(line, key, run)]
        if values and not runs:
            said, found = values[0][0], sums.of(key, range(total.after or len(listing.lines)))
            fault = tr("the total in row {} is {:g}, but the rows that were read add up to {:g}", line.row, said, found)
            return listing.point("total_disagrees", fault, tr("Add what is missing, or correct the total."))
        for axis in ARMS if key == "mass" and runs else ():
            if not any(sums.is_centred(line, axis, run) or _is_no_centre(listing, line, axis, run) for run in runs):
                arm = listing.axes.metres(line.values[axis])
                fault = tr("the total in row {} has {} at {:z.3f} m", line.row, ARMS[axis], arm)
                fault += tr(", but the rows that were read have it at {:z.3f} m", sums.centre(axis, runs[0]))
                return listing.point("total_disagrees", fault, tr("Correct the rows, or the total."))
    return None


def _is_no_centre(listing: Listing, total: Line, axis: str, run: range) -> bool:
    """A spreadsheet's row of totals may have 0 there, or the plain sum or mean of the column."""
    index = listing.header.columns[axis].index
    cell, summed = total.cells[index], sum(sum(listing.lines[at].cells[index].values[:1]) for at in run)
    return any(abs(value - one) <= cell.rounding for value in cell.values for one in (summed, summed / len(run))) or (
        cell.values == (0,) and axis != "y"
    )


def _is_like_a_total(listing: Listing, sums: Sums, at: int) -> bool:
    """It has the mass and the centre of the rows above it; or it is named as their total, and is near it."""
    line = listing.lines[at]
    mass = line.values.get("mass")
    if not mass or "z" not in line.values:
        return False
    is_named = names_a_total(label_of(listing, line))
    for start in (*range(at - 2, max(at - _LONGEST_RUN, 0), -1), *[0] * (at > 1)):
        run = range(start, at)
        if abs(sums.of("mass", run) - mass) > _NEAR * abs(mass):
            continue
        if is_named:
            return True
        if sums.adds_up(line, "mass", run) and all(sums.is_centred(line, axis, run) for axis in "xz"):
            heights = [listing.lines[one].values.get("z", 0.0) for one in run if listing.lines[one].values.get("mass")]
            return bool(max(heights, default=0) - min(heights, default=0) > _SPREAD) and _is_irregular(listing, run)
    return False


def _is_irregular(listing: Listing, run: range) -> bool:
    """Equal tiers, one on another, have their centre at a round height, where the next weight may be too."""
    return len({listing.lines[one].values.get("mass") for one in run}) > 1


def _shouts(listing: Listing) -> bool:
    """Whether capitals are no sign of a heading, as in "FO 1 P"."""
    return listing.form.lead == "room" or any(
        label_of(listing, line).isupper() for line in listing.lines[:_LONGEST_RUN]
    )


def _has_spoilt_figures(listing: Listing, line: Line) -> bool:
    """Such as #REF! or ~40, in the columns that are read."""
    read = [line.cells[one.index].text for one in listing.header.columns.values() if one.kind not in WORDY]
    return any(re.match(r"#\D|Err:", text) for text in read) or sum(bool(re.search(r"\d", text)) for text in read) > 2


def _is_harmless(listing: Listing, sums: Sums, line: Line) -> bool:
    """A heading, a sentence, an item of no mass, or a free-surface correction that agrees."""
    lead = listing.header.columns.get(listing.form.lead)
    label = line.cells[lead.index].text if lead else ""
    figures = [cell for cell in line.cells if any(cell.values) and (not lead or cell.column > lead.heading.column)]
    if is_result(label):
        return True
    if not figures and label and _has_spoilt_figures(listing, line):
        return False
    if not figures:
        is_heading = (label.isupper() and not _shouts(listing)) or ":" in label or len(label.split()) >= _SENTENCE
        is_heading |= bool({line.row + 1, line.row + 2} & {*listing.header.repeats})
        is_note = line.row in listing.note_rows
        return not plain_words(label) or bool(listing.totals) or is_heading or is_note or "mass" in line.values
    everything = range(len(listing.lines))
    height = sums.centre("z", everything)
    if height is None or not _OF_FREE_SURFACE.search(plain_words(line.text)):
        return False
    rise = sums.of("free_surface_moment", everything) / sums.of("mass", everything)
    size = listing.header.columns["z"].size
    return all(
        any(abs(cell.values[0] * size - one) <= cell.rounding * size + 0.005 for one in (rise, height, height + rise))
        for cell in figures
    )
