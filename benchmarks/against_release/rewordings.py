"""Messages that say the same as the release's in other words. The numbers in them are still compared."""

import re

_REWORDINGS = {
    r", pass (\S+ to \S+ in \d+% of cases)": r", lie outside \1",
    r"measure their scatter, taken as": "measure their scatter, so it is assumed to be",
    r"B ≤ 0 or C outside 0 to 2": "B ≤ 0, C below 0, or C above 2 by more than its error allows",
    r"(the fullest holds \S+) of any\.": r"\1 of all magnitudes.",
    r"of those lie beyond the rasters": "active cells lie outside the rasters",
    r"(\d) lie where the map has no value": r"\1 observations lie where the map has no value",
    r"Inside its region, on a map of Mmax, each is a miss too": (
        "On a map of Mmax, those inside its region count as misses"
    ),
    r"missing or fixed defaults \(no km\)": "missing",
    r"scaling by area gives (\S+) times too few": r"the region's rate, scaled by area, is \1 times too low for a town",
}


def in_todays_words(text: str) -> str:
    """A text of the release, with its messages as they read now."""
    for released, current in _REWORDINGS.items():
        text = re.sub(released, current, text)
    return text
