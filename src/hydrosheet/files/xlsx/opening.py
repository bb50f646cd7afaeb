"""Whether Excel computes a workbook when it opens it.

It does if the file asks for it, or was last computed by an older Excel. Without the add-in every
call of ours then turns to #NAME?, so a workbook that holds all its results must give it no cause.
"""

from typing import Any

from lxml import etree

from hydrosheet.files.xlsx.package import Package, serialised

CURRENT_CALCULATION = 191029  # the calcId that Excel 2019 and all since write

_BEFORE_SETTINGS = ("sheets", "functionGroups", "externalReferences", "definedNames")


def on_opening(package: Package, *, compute: bool) -> dict[str, bytes]:
    """The change for `Package.rewritten` that has Excel compute, or show the stored results."""
    root = package.xml(package.workbook)
    return {package.workbook: serialised(root)} if set_opening(root, compute=compute) else {}


def set_opening(root: Any, *, compute: bool) -> bool:
    """The same, in the tree of the workbook's part. It tells whether that changed."""
    settings = root.find("{*}calcPr")
    if settings is None:
        settings = root.makeelement(etree.QName(etree.QName(root).namespace, "calcPr").text)
        earlier = [c for c in root.iterfind("*") if etree.QName(c).localname in _BEFORE_SETTINGS]
        earlier[-1].addnext(settings)
    before = dict(settings.attrib)
    if compute:
        settings.set("fullCalcOnLoad", "1")
    else:
        settings.attrib.pop("fullCalcOnLoad", None)
        last = settings.get("calcId", "")
        if not last.isdecimal() or int(last) < CURRENT_CALCULATION:
            settings.set("calcId", str(CURRENT_CALCULATION))
    return dict(settings.attrib) != before
