"""Testing forecasts of earthquake rates against what happened, as the CSEP does."""

from seisgeo.evaluation.consistency import LikelihoodTest, likelihood_test, number_test
from seisgeo.evaluation.forecast import Forecast
from seisgeo.evaluation.gain import Gain, information_gain

__all__ = ["Forecast", "Gain", "LikelihoodTest", "information_gain", "likelihood_test", "number_test"]
