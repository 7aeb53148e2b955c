"""Pictures are drawn by a second process where that works, and else by the first."""

import os
import time
from functools import partial

import pytest

from seisgeo.plots.figures import new_figure, render_png
from seisgeo.running.drawing import Drawing
from seisgeo.writing.products import Picture


def drawn_by_whom(file):
    """Not a PNG, but the number of the process that is asked for it."""
    return Picture(file, partial(eval, "str(__import__('os').getpid()).encode()"))


def wait_for(drawing, path):
    deadline = time.monotonic() + 120
    while not path.exists() and time.monotonic() < deadline:
        time.sleep(0.05)
        drawing.catch_up()


def test_pictures_are_drawn_elsewhere_while_this_process_is_busy(tmp_path):
    finished = []
    with Drawing(in_second_process=True) as drawing:
        drawing.add([drawn_by_whom("a")], tmp_path, "en", then=lambda: finished.append((tmp_path / "a").exists()))
        wait_for(drawing, tmp_path / "a")
    assert int((tmp_path / "a").read_text()) != os.getpid()
    assert finished == [True]


def test_what_the_second_process_cannot_draw_is_drawn_here(tmp_path):
    fatal_elsewhere = Picture("a", partial(eval, f"b'here' if __import__('os').getpid() == {os.getpid()} else 1 / 0"))
    blank = Picture("b", partial(render_png, partial(new_figure, 1, 1)))
    with Drawing(in_second_process=True) as drawing:
        drawing.add([fatal_elsewhere, blank], tmp_path, "en", then=lambda: None)
        wait_for(drawing, tmp_path / "a")
        drawing.finish(lambda share: None)
    assert (tmp_path / "a").read_text() == "here"
    assert (tmp_path / "b").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("in_second_process", [True, False])
def test_a_fault_in_a_picture_is_raised(tmp_path, in_second_process):
    with Drawing(in_second_process=in_second_process) as drawing:
        drawing.add([Picture("a", partial(divmod, 1, 0))], tmp_path, "en", then=lambda: None)
        with pytest.raises(ZeroDivisionError):
            drawing.finish(lambda share: None)
