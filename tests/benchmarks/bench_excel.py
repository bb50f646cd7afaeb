"""The start of Excel's Python under Wine, against xlwings' own start: bench_excel.py BUNDLE.zip

Each time is the CPU time of a new process up to its first answer, the best of several in turns.
"""

import sys
import tempfile
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.wine import Wine

ROUNDS = 3
OURS = (
    "from hydrosheet.hosts.excel import start; start.repair_environment(); start.import_xlwings()"
)
STOCK = "import xlwings"
THEN = """
import os, time
from hydrosheet.hosts.excel import server
server.protocol("hello")
assert server.compute("COLEBROOK_F", 1600.0, 0.0) == [[0.04]]
print(time.process_time(), flush=True)
os._exit(0)
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(sys.argv[1]) as bundle:
        wine = Wine(Path(folder), "bench")
        try:
            bundle.extractall(wine.drive)
            python = wine.drive / "hydrosheet" / "python.exe"
            times = {OURS: [], STOCK: []}
            for _ in range(ROUNDS):
                for start, taken in times.items():
                    taken.append(float(wine.run(python, "-B", "-c", start + THEN).said.split()[-1]))
        finally:
            wine.close()
    ours, stock = map(min, times.values())
    print(f"start: {ours:.1f} s, against {stock:.1f} s: {ours / stock:.2f}")
