"""The generated files, as far as they can be checked with no LibreOffice."""

import ast
import re
import sys

import pytest
from lxml import etree
from openpyxl.utils import FORMULAE

from hydrosheet.cells.catalogue import functions
from hydrosheet.hosts.libreoffice.extension import PACKAGE, extension_files

NAME = "{http://openoffice.org/2001/manifest}full-path"


@pytest.fixture(params=["own Python", "the system's Python"])
def files(request, tmp_path):
    return extension_files(None if request.param == "own Python" else tmp_path)


def test_the_xml_is_well_formed_and_the_manifest_names_what_is_there(files):
    documents = {n: etree.fromstring(d) for n, d in files.items() if d.startswith(b"<?xml")}
    listed = [entry.get(NAME) for entry in documents["META-INF/manifest.xml"]]
    assert {name for name in files if name.endswith(".xcu")} < set(listed)
    for name in listed:
        # LibreOffice shows an error at every start if a Basic library lacks either list.
        wanted = {f"{name}script.xlb", f"{name}dialog.xlb"} if name.endswith("/") else {name}
        assert wanted <= set(files)


def test_the_code_needs_only_what_an_old_libreoffice_has(files):
    modules = [data for name, data in files.items() if re.fullmatch(rf"{PACKAGE}/.*\.py", name)]
    assert modules
    for source in modules:
        for node in ast.walk(ast.parse(source, feature_version=(3, 8))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            for name in names:
                assert name.split(".")[0] in {*sys.stdlib_module_names, "uno", "unohelper", "com"}


def test_no_name_is_one_of_excels_or_reads_as_a_cell():
    assert not FORMULAE & set(functions())
    # Excel's newer functions are not in that list, but none of them has an underscore.
    form = re.compile("[A-Z]+[0-9]?(_[A-Z0-9]+)+")
    assert [name for name in functions() if not form.fullmatch(name)] == []
