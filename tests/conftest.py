import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from hydrosheet.hosts.libreoffice import find_office

# Hundreds of tests start a Python, which would otherwise compile the package anew each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """With only Python, the tests of other programs are skipped. In CI they never are."""
    if os.environ.get("CI"):
        return
    present = {
        "libreoffice": find_office(),
        "browser": shutil.which("chromedriver"),
        "validator": shutil.which("ooxml-validator"),
        "wine": shutil.which("wine") and shutil.which("x86_64-w64-mingw32-ld"),
    }
    for item in items:
        for marker in present:
            if item.get_closest_marker(marker) and not present[marker]:
                item.add_marker(pytest.mark.skip(reason=f"no {marker} is installed"))
