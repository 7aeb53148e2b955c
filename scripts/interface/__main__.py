"""Write a commit's lists to tests/release/COMMIT: python -m scripts.interface COMMIT. It needs QGIS."""

import argparse
import json

from scripts.interface.lists import find_qgis_process, list_algorithms, list_commands, list_python_names, list_service
from scripts.source_trees import PINNED, RELEASES, export_commit, short_hash

_LISTS = {
    "commands.json": list_commands,
    "python.json": list_python_names,
    "qgis.json": list_algorithms,
    "service.json": list_service,
}


def main() -> None:
    """Print how much each list holds."""
    parser = argparse.ArgumentParser(prog="python -m scripts.interface", description=__doc__)
    parser.add_argument("commit")
    commit = short_hash(parser.parse_args().commit)
    if not find_qgis_process():
        raise SystemExit("QGIS is not installed. Run scripts/install_qgis.sh.")
    source = export_commit(commit, RELEASES / commit / "source")
    (PINNED / commit).mkdir(exist_ok=True)
    for name, make_list in _LISTS.items():
        interface = make_list(source)
        text = json.dumps(dict(sorted(interface.items())), indent=1, ensure_ascii=False)
        (PINNED / commit / name).write_text(text + "\n", "utf-8")
        print(f"{name}: {sum(map(len, interface.values())):,} facts about {len(interface):,} subjects")


if __name__ == "__main__":
    main()
