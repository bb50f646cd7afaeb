"""Rebuild every generated file: VBA wrappers, reference pages, workbooks, the record of names."""

import subprocess
import sys
from pathlib import Path

GENERATORS = [
    ["hydrosheet.hosts.excel.wrappers"],
    ["hydrosheet.cli.reference", "docs"],
    ["hydrosheet.templates"],
    ["hydrosheet.templates.legacy_sample"],
    ["tests.released.test_names"],
]

if __name__ == "__main__":
    for generator in GENERATORS:
        subprocess.run(
            [sys.executable, "-m", *generator], cwd=Path(__file__).parents[1], check=True
        )
