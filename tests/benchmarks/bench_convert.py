"""Converting a workbook of 150,000 formulas, beside verifying it.

The aim is at most 3 times as long. Five in six of the formulas are rewritten.
"""

import resource
import sys
import tempfile
from pathlib import Path

from bench_verify import write_book

from hydrosheet.audit import convert, verify


def seconds_of_processor(job):
    """With those of any process that it starts."""

    def used():
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in usages)

    start = used()
    print(job().summary())
    return used() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(sys.argv[1] if sys.argv[1:] else Path(folder, "large.xlsx"))
        if not path.exists():
            write_book(path)
        peer = seconds_of_processor(lambda: verify(path))
        ours = seconds_of_processor(lambda: convert(path, Path(folder, "converted.xlsx")))
        print(f"convert {ours:.1f} s, verify {peer:.1f} s: {ours / peer:.1f} times as long")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
        print(f"peak memory {peak:.2f} GB")


if __name__ == "__main__":
    main()
