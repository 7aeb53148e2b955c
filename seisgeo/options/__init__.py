"""Each tool's options as a typed, frozen class, such as ``UsleOptions``. ``make generated`` writes ``declared``."""

from seisgeo.options.base import Options, Source
from seisgeo.options.declared import OPTIONS_OF

__all__ = ["OPTIONS_OF", "Options", "Source"]
