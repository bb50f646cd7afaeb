"""One attempt at the shared copy: the new text of every formula and name that calls us."""

import re
from collections.abc import Collection
from functools import cached_property

from hydrosheet.core.errors import FileError
from hydrosheet.files.xlsx.address import Area, place
from hydrosheet.files.xlsx.book import DefinedName
from hydrosheet.files.xlsx.calls import find_calls
from hydrosheet.files.xlsx.formula import tokens
from hydrosheet.files.xlsx.macros import own_functions
from hydrosheet.files.xlsx.new_sheet import free_sheet_name
from hydrosheet.formulas import tree
from hydrosheet.formulas.tree import Address, Node
from hydrosheet.formulas.values import Uncomputable
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import shown
from hydrosheet.rewrite.filled import depends_on_place
from hydrosheet.rewrite.proving import Patch, Recomputation, holding
from hydrosheet.rewrite.sharing import alerts, frozen, listing, steps
from hydrosheet.rewrite.sharing.arguments import NeedsFreezing, Site, own_nodes
from hydrosheet.rewrite.sharing.replacing import Outcome, Replacer


class Original:
    """The workbook as it computes today, and where it calls us."""

    def __init__(self, whole: Recomputation) -> None:
        self.whole, self.book = whole, whole.book
        self._macros = own_functions(self.book.package) if self.book.has_macros else frozenset()

    @cached_property
    def values(self) -> WhatIf:
        return WhatIf(holding(self.whole.workbook, self.whole.before))

    def is_ours(self, node: Node, sheet: str) -> bool:
        """A name, a macro or another add-in may have a function of the same name."""
        if not isinstance(node, tree.Function) or not node.ours:
            return False
        if node.owner in ("", "[0]"):
            return node.name not in self._macros and not self.book.name(node.name, sheet)
        file = self.whole.workbook.resolver.file_of(node.owner)
        return re.search("hydrosheet|^another file$", file, re.I) is not None

    @cached_property
    def cells(self) -> list[Address]:
        """Those with a call in their own formula."""
        shapes = self.whole.workbook.shapes
        calling = {
            shape
            for shape in set(shapes.values())
            if any(self.is_ours(node, shape.home[0]) for node in own_nodes(shape.tree))
        }
        return [at for at, shape in shapes.items() if shape in calling]

    def users(self, names: Collection[str]) -> list[Address]:
        """The cells that use one of these names, given in capitals, or a name that uses one."""
        found = set(names)

        def uses(formula: str) -> bool:
            words = (token for token in tokens(formula) if token.kind in ("name", "function"))
            return any(token.split()[1].upper() in found for token in words)

        while more := {n.name.upper() for n in self.book.names if uses(n.formula)} - found:
            found |= more
        shapes = self.whole.workbook.shapes if found else {}
        using = {shape for shape in set(shapes.values()) if uses(shape.text)}
        return [at for at, shape in shapes.items() if shape in using]


class Draft:
    """The formulas in `frozen_whole` keep their values and nothing else."""

    def __init__(self, original: Original, frozen_whole: Collection[Address]) -> None:
        self.original, self.book, package = original, original.book, original.book.package
        self.workbook = original.whole.workbook
        self.steps = steps.Steps(free_sheet_name(package, steps.NAME))
        self.frozen = frozen.FrozenResults(free_sheet_name(package, frozen.NAME))
        self.shared = listing.Shared()
        self.formulas: dict[Address, str] = {}
        self.names: dict[DefinedName, str] = {}
        self.outcomes: dict[Address, list[Outcome]] = {}
        self._in_rules: dict[tuple[str, Address], str | None] = {}
        lost = [n.name.upper() for n in self.book.names if not self._replace_name(n)]
        forced = {*frozen_whole, *original.users(lost)}
        users = original.users([defined.name.upper() for defined in self.names])
        for at in dict.fromkeys([*original.cells, *users]):
            self._replace_cell(at, at in forced)
        self.shared.calls += listing.calls_in_cells(self.workbook, self.outcomes)

    def _replacer(self, site: Site, label: str, has_sheets: bool) -> Replacer:
        sheets = (self.steps, self.frozen) if has_sheets else (None, None)
        return Replacer(site, label, lambda node: self.original.is_ours(node, site.at[0]), *sheets)

    def _replace_cell(self, at: Address, is_forced: bool) -> None:
        text, arrays = self.workbook.formula(at), self.book.sheets[at[0]].arrays
        site = Site(self.original.values, at, text, at[1:] in arrays)
        root, replacer = (
            self.workbook.resolver.tree(text, at),
            self._replacer(site, shown(at), True),
        )
        try:
            if is_forced:
                raise NeedsFreezing
            formula = replacer.formula(root)
        except (NeedsFreezing, Uncomputable):
            formula = self._freeze_whole(replacer, root, arrays.get(at[1:], Area.at(at[1:])))
        self.outcomes[at] = replacer.outcomes
        if formula != text:
            self.formulas[at] = formula

    def _freeze_whole(self, replacer: Replacer, root: Node, area: Area) -> str:
        name, before = replacer.site.at[0], self.original.whole.before
        columns = range(area.left, area.right + 1)
        rows = range(area.top, area.bottom + 1)
        values = [[before.get((name, row, column)) for column in columns] for row in rows]
        if values[0][0] is None:
            cause = "it has no saved result, and cannot be computed here"
        else:
            try:
                return replacer.frozen_whole(root, values)
            except Uncomputable as error:
                cause = error.reason
        raise FileError(f"{self.book.label}: {place(name, area)} cannot be shared: {cause}")

    def _replace_name(self, defined: DefinedName) -> bool:
        """False if it has a call that no formula can stand for, so its users must be frozen."""
        if not find_calls(defined.formula):
            return True
        at = defined.sheet or next(iter(self.book.sheets)), 1, 1
        root = self.workbook.resolver.tree(defined.formula, at)
        varies = depends_on_place(root) or any(isinstance(n, tree.Local) for n in root.walk())
        site = Site(self.original.values, at, defined.formula, True)
        replacer = self._replacer(site, defined.name, has_sheets=not varies)
        try:
            formula = replacer.formula(root)
        except (NeedsFreezing, Uncomputable):
            self.names[defined] = "#N/A"
            self.shared.notes.append(f"The name {defined.name} has no plain formula, and is #N/A.")
            return False
        if replacer.outcomes:
            self.names[defined] = formula
            where = f"the name {defined.name}"
            self.shared.calls += listing.calls_in(where, defined.formula, replacer.outcomes)
        return True

    def in_one_formula(self, formula: str, at: Address, where: str) -> str | None:
        """For a rule or a table's column. It is listed once, if it has a place `where`."""
        if (formula, at) not in self._in_rules:
            replacer = self._replacer(Site(self.original.values, at, formula, False), where, False)
            try:
                text = replacer.formula(self.workbook.resolver.tree(formula, at))
            except (NeedsFreezing, Uncomputable):
                text = None
            self._in_rules[formula, at] = text
            if where and text is None:
                self.shared.lost.append(where)
                self.shared.notes.append(f"No plain formula fits in {where}: it no longer works.")
            elif where:
                self.shared.calls += listing.calls_in(where, formula, replacer.outcomes)
        return self._in_rules[formula, at]

    def patch(self) -> Patch:
        formulas, sheets = dict(self.formulas), [*self.steps.sheets(), *self.frozen.sheets()]
        if alert := self.frozen.alert:
            formulas |= alerts.in_verdicts(self.workbook, formulas, alert)
            tests = {
                at: list(dict.fromkeys(each.is_current for each in own if each.needs_alert))
                for at, own in self.outcomes.items()
            }
            formulas |= alerts.beside(self.workbook, {at: own for at, own in tests.items() if own})
        return Patch(formulas, self.names, sheets)
