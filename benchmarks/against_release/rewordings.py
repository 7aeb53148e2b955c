"""Messages that say the same as the release's in other words. The numbers in them are still compared."""

import re

_REWORDINGS = {
    r", pass (\S+ to \S+ in \d+% of cases)": r", lie outside \1",
    r"measure their scatter, taken as": "measure their scatter, so it is assumed to be",
    r"missing or fixed defaults \(no km\)": "missing",
    r"scaling by area gives (\S+) times too few": r"the region's rate, scaled by area, is \1 times too low for a town",
}


def in_todays_words(text: str) -> str:
    """A text of the release, with its messages as they read now."""
    for released, current in _REWORDINGS.items():
        text = re.sub(released, current, text)
    return text
