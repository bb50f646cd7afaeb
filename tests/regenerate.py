"""Rebuild every generated file: the index, VBA wrappers, reference pages, workbooks and names.

`python tests/regenerate.py index` rebuilds the index of functions alone.
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
INDEX = ROOT / "src/hydrosheet/cells/index.py"
GENERATORS = [
    ["hydrosheet.hosts.excel.wrappers"],
    ["hydrosheet.cli.reference", "docs"],
    ["hydrosheet.templates"],
    ["hydrosheet.templates.legacy_sample"],
    ["tests.released.test_names"],
]

if __name__ == "__main__":
    from hydrosheet.cells.catalogue import index_source

    INDEX.write_text(index_source(), encoding="utf-8", newline="\n")
    if sys.argv[1:] != ["index"]:
        for generator in GENERATORS:
            subprocess.run([sys.executable, "-m", *generator], cwd=ROOT, check=True)
