"""The tool that docs/adding-a-tool.md describes works as it is printed."""

import os
import re
import shutil
import subprocess
import sys

from support import ROOT


def test_the_manuals_tool_finds_the_tohoku_earthquake(tmp_path):
    for folder in ("seisgeo", "scripts"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    page = (ROOT / "docs" / "adding-a-tool.md").read_text("utf-8")
    declaration, module = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    with (tmp_path / "seisgeo" / "declarations" / "catalogs.py").open("a", encoding="utf-8") as file:
        file.write(declaration)
    (tmp_path / "seisgeo" / "tools" / "strongest.py").write_text(module, "utf-8")

    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    for arguments in (["scripts/write_options.py"], ["-m", "seisgeo", "strongest", "seisgeo/example/japan.csv.gz"]):
        subprocess.run([sys.executable, *arguments], cwd=tmp_path, env=environment, check=True)
    rows = (tmp_path / "seisgeo-strongest" / "strongest.csv").read_text("utf-8").splitlines()
    assert rows[1] == "2011-03-11T05:46:24,9.1"
