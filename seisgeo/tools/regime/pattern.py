"""Which main shocks set the pattern of a depth layer. They need not be those that set its rate."""

from dataclasses import dataclass, replace

from seisgeo.catalog import Catalog, Period
from seisgeo.options.declared import RegimeOptions
from seisgeo.reading.completeness import parse_completeness
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.recurrence.levels import Completeness
from seisgeo.regime.b_map import MIN_EVENTS
from seisgeo.regime.depth_layers import DepthLayer
from seisgeo.tools.regime.setting import Setting


@dataclass(frozen=True)
class LayerEvents:
    """The main shocks of one depth layer, wherever they lie."""

    layer: DepthLayer
    counted: Catalog  # Those of the completeness table, which set the rate and the regional b.
    placing: Catalog  # Those that set the pattern.
    placing_table: Completeness

    def for_local_b(self, bins: MagnitudeBins) -> tuple[Catalog, MagnitudeBins]:
        """Of the two sets, the one that starts higher, which is the more evenly recorded; and the years of its bins."""
        if self.placing_table.min_mag <= bins.min_mag:
            return self.counted, bins
        placing = self.placing[bins.bin_of(self.placing.magnitude) < bins.years.size]
        return placing, replace(bins, years=self.placing_table.years_of(bins.magnitudes))


def events_of_layer(layer: DepthLayer, setting: Setting, options: RegimeOptions) -> LayerEvents:
    """``--pattern-completeness`` is passed over for a layer that it would leave with few events."""
    events = setting.events
    counted = events.main_shocks[layer.holds(events.main_shocks)]
    plain = LayerEvents(layer, counted, counted, events.completeness)
    if not options.pattern_completeness:
        return plain
    recorded = events.recorded
    levels = parse_completeness(options.pattern_completeness, flag="--pattern-completeness")
    table = Completeness.within(Period(events.span.start, events.completeness.end), levels)
    placing = recorded[events.roles.is_main_shock & layer.holds(recorded) & table.holds(recorded)]
    placing_nearby, counted_nearby = (setting.cells.is_in_fitted_cell(part).sum() for part in (placing, counted))
    has_enough = placing_nearby >= min(counted_nearby, MIN_EVENTS) > 0
    return LayerEvents(layer, counted, placing, table) if has_enough else plain
