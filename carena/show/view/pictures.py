"""Still and moving pictures, drawn with no display."""

import io
import math
from collections.abc import Sequence

import numpy as np
from PIL import Image

from carena.show.translation import Translator
from carena.show.view.palette import reduced
from carena.show.view.pose import Pose
from carena.show.view.sheet import Sheet
from carena.show.view.subject import Subject

_STILL, _MOVING = (1600, 960), (1280, 768)
_SWEEP_FRAMES = 20
_SWEEP_MS, _PAUSE_MS = 180, 1500


def as_png(pose: Pose, translator: Translator) -> bytes:
    """Of 256 colours, which is a third of the size and looks the same."""
    file = io.BytesIO()
    reduced(_drawn([pose], _STILL, translator))[0].save(file, "png", optimize=True)
    return file.getvalue()


def as_gif(poses: Sequence[Pose], translator: Translator, *, is_sweep: bool) -> bytes:
    """It pauses at each stage, or at the two ends of a sweep."""
    first, *rest = reduced(_drawn(poses, _MOVING, translator))
    times = [_SWEEP_MS if is_sweep and 0 < n < len(rest) else _PAUSE_MS for n in range(len(poses))]
    file = io.BytesIO()
    first.save(file, "gif", save_all=True, append_images=rest, duration=times if rest else times[0], loop=0)
    return file.getvalue()


def sweep(subject: Subject, stop: float | None) -> list[Pose]:
    """From rest, by round steps, to `stop` or to the end of the chart."""
    start = subject.rest.heel if subject.rest else 0.0
    stop = subject.sign * subject.reach if stop is None else stop
    step = next(step for step in (0.5, 1, 2, 2.5, 5, 10, 20) if abs(stop - start) <= step * _SWEEP_FRAMES)
    way = math.copysign(1, stop - start)
    between = way * step * np.arange(math.floor(way * start / step + 1.01), math.ceil(way * stop / step))
    return [Pose(subject), *(Pose(subject, float(heel)) for heel in (*between, stop))]


def _drawn(poses: Sequence[Pose], size: tuple[int, int], translator: Translator) -> list[Image.Image]:
    sheet = Sheet(size, translator)
    images: list[Image.Image] = []
    try:
        sheet.frame(poses)
        for pose in poses:
            sheet.draw(pose)
            if images:  # The first screenshot renders by itself.
                sheet.plotter.render()
            images.append(Image.fromarray(sheet.plotter.screenshot(return_img=True)))
    finally:
        sheet.plotter.close()
    return images
