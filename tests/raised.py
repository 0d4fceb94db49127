"""The open points of a ship or a result, for the tests."""

from tests.spanish import in_spanish


def ids_of(points, among):
    """Those of some ids that were raised. Each must also have its Spanish."""
    own = [point for point in points if point.id in among]
    for point in own:
        in_spanish(point.message)
    return {point.id for point in own}
