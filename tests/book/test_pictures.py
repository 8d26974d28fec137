from contextlib import closing

import pytest

from stripedbass.book.running import pictures

pytestmark = pytest.mark.book
POINT, BAR = ({"mark": mark, "data": {"values": [{}]}} for mark in ("point", "bar"))


def drawn(spec):
    with closing(pictures.Pictures()) as artist:
        return artist.draw(spec).result()


def test_a_notebook_gets_its_own_pictures_whatever_became_of_the_one_before():
    point, bar = drawn(POINT), drawn(BAR)
    assert point["png"] != bar["png"]

    with closing(pictures.Pictures()) as interrupted:
        interrupted.draw(BAR)
    assert drawn(POINT) == point

    assert "error" in drawn({"mark": "no such mark"})
    assert drawn(BAR) == bar

    for artist in pictures._idle:
        artist.kill()
        artist.wait()
    assert drawn(POINT) == point
