"""``python -m seisgeo``."""

import sys

from seisgeo.cli import main

sys.exit(main())
