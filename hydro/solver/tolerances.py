"""Every threshold of the solver, with its reason."""

from math import radians

# Share of its volume by which a level may be wrong: a few nanometres of draught.
VOLUME = 1e-9
# Rounding leaves about this share of a group's bounding box in any volume or area.
ROUNDING = 1e-14
# While trim is still moving, a level this close is finished by its waterplane instead of a new clip.
ROUGH_VOLUME = 0.05
# A liquid is allowed this share of what the sea is, since nothing tells how far its level has yet to move.
LIQUID_SLACK = 0.1
# Share of the body's size by which G may miss the vertical through B.
LEVER = 1e-9
# Share of the body's size below which a lever is rounding, and says nothing of which way the ship turns.
LEVER_NOISE = 1e-13
# With a small GM a small lever is still a large angle, so the angle must have settled too.
ANGLE = 1e-8

# The longest step towards an equilibrium: a trough narrower than this may be stepped over.
WALK_STEP = radians(2)
# It grows to this where the lever shows that the rest of the step holds no trough.
LONGEST_WALK_STEP = radians(6)
# Spacing of the search for any stable trim, before a ship is said to plunge.
SCAN_STEP = radians(1)
# In that search, this share of the volume may be out of place: B then moves by less than that share of the size.
SCANNED_VOLUME = 0.005
# Beyond this the ship stands on end.
STEEPEST_PITCH = radians(89.9)

# Newton's answer is taken as the only nearby trim if it lies within this of the starting trim...
PLAIN_PITCH = radians(10)
# ...and GML is at least this many times the height of G above B.
PLAIN_STIFFNESS = 3.0
# A rest is left to the safeguarded search unless the curve rises through it by this many metres a radian.
PLAIN_GM = 0.02
# A glance counts once the waterline has no more than this many metres yet to move.
GLANCE = 0.03
# It may steer with this many to go, if GZ rises by this many metres a radian.
ROUGH_GLANCE, STIFF_GM = 0.5, 0.5
# Share of its volume that a glance may finish by the waterplane.
GLANCED_VOLUME = 0.3
# A curve is known to be ample from glances this far apart, if GZ and the openings clear by these metres between them.
AMPLE_STEP, AMPLE_LEVER, AMPLE_CLEARANCE = radians(5), 0.01, 0.1

# A flooded ship that trims by more than this is lost, whatever balance it might find further on.
STEEPEST_FLOODED_PITCH = radians(30)
# Steps along a residual curve: within the 20° that criteria look at, and beyond. Slopes show turns between them.
RESIDUAL_STEP, RESIDUAL_SPAN, FAR_STEP = radians(2), radians(20), radians(5)
SLIGHT_LIST = radians(1)  # With less, a flooded ship rolls to both sides, so both are surveyed.
RANGE = radians(1e-4)
# Metres of GZ, upright, below which a flooding is symmetric and both sides are surveyed.
SYMMETRIC_LEVER = 1e-4

NEWTON_STEPS = 8
# Enough to walk half a turn and then bisect to the last bit.
SEARCH_STEPS = 250
