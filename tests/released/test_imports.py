"""The import paths that the manual gives, or that installed add-ins hold, keep working."""

from importlib import import_module

import pytest

PATHS = {
    "hydrosheet": "CellError DomainError HydroError InputError RangeWarning call",
    "hydrosheet.audit": "Audit Conversion Finding convert verify write_report",
    "hydrosheet.cli.ribbon": """
        status template_menu template_file reference_page copy_path verify converted_name convert
    """,
    "hydrosheet.core.quantities": """
        ACCELERATION ANGLE AREA CATCHMENT DENSITY DIAMETER DYNAMIC_VISCOSITY FLOW FORCE HOURS
        LENGTH MASS MINUTES NUMBER PER_PERSON POWER PRESSURE RAIN RAIN_DEPTH RESISTANCE SECONDS
        SLOPE SPECIFIC_WEIGHT TEMPERATURE VELOCITY VISCOSITY VOLUME YEARS UNIT_SETS Quantity
    """,
    "hydrosheet.hosts.embedded": "compute",
    "hydrosheet.hosts.excel.server": "protocol compute working",
    "hydrosheet.hosts.excel.stock": "HEADLOSS_DW",
    "hydrosheet.hosts.libreoffice.worker": "__name__",
    "hydrosheet.templates.builder": "build",
    "hydrosheet.templates.model": """
        Block Book Chart Check Criterion Fixed Input Item Out Project Result Section Series Sheet
        Spill Summary Table Text Units
    """,
}


@pytest.mark.parametrize("path", PATHS)
def test_a_released_path_still_imports(path):
    module = import_module(path)
    assert [name for name in PATHS[path].split() if not hasattr(module, name)] == []
