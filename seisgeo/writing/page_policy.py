"""What a browser may do with report.html. The service sends the same policy as a header."""

import base64
import hashlib
from importlib.resources import files

SCRIPT = (files("seisgeo.writing") / "page" / "explorer.js").read_text("utf-8")
_CHECKSUM = base64.b64encode(hashlib.sha256(SCRIPT.encode()).digest()).decode()

# It fetches nothing, and runs our own script alone.
POLICY = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{_CHECKSUM}'"
