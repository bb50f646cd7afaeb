"""A product of powers as a call: which function, and how its arguments follow from the formula."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product

from hydrosheet.audit.algebra.monomials import Atom, core
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.audit.algebra.text import Lacking, Text, can_be_passed, own_nodes, reference
from hydrosheet.audit.labels.measures import FANNING
from hydrosheet.audit.laws import continuity
from hydrosheet.audit.laws.shared import CIRCLE
from hydrosheet.audit.matching.constants import Match, Term
from hydrosheet.audit.matching.forms import Call, Product, of
from hydrosheet.audit.matching.products import USUAL_G
from hydrosheet.audit.readings import Reading
from hydrosheet.audit.rewrites.operands import Pieces
from hydrosheet.calc.common.arguments import GRAVITY, WATER_DENSITY
from hydrosheet.cells.catalogue import functions
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import UNIT_SETS, Quantity
from hydrosheet.formulas.tree import Address, CellRef, Constant, Name, Node, RelativeCell, Sum

STANDARD_GRAVITY = 9.80665

_PRESSURE = Call("HYDROSTATIC_PRESSURE", "density gravity")
# Colebrook's equation solved for the velocity is Darcy-Weisbach with its factor written out.
_EXPLICIT = {
    "flow": (
        Call("SEWER_CAPACITY", needs="roughness viscosity"),
        Call("FLOW_DW", "gravity", "viscosity"),
    )
}
# A result that follows from another, which a function gives.
_FROM_RESULT: dict[str, tuple[str, tuple[Product | Call, ...]]] = {
    "slope": ("head", (of(head=1, length=-1),)),
    "head": ("slope", (of(slope=1, length=1),)),
    "pressure": ("head", (of(head=1, specific_weight=1), _PRESSURE)),
    "energy per mass": ("head", (of(head=1, gravity=1),)),
    "pressure gradient": ("pressure", (of(pressure=1, length=-1),)),
    "velocity": ("flow", (continuity.VELOCITY,)),
    "unit flow": ("velocity", (of(velocity=1, depth=1),)),
    "conveyance": ("flow", (of(flow=1, slope=-0.5),)),
    "resistance": ("head", (of(head=1, flow=-2),)),
}
# An argument that follows from what the formula gives.
_FROM_GIVEN: dict[str, tuple[Product | Call, ...]] = {
    "area": (of(width=1, depth=1), CIRCLE),
    "diameter": (of(2, radius=1), of(4, hydraulic_radius=1)),
    "hydraulic radius": (of(area=1, perimeter=-1), of(0.25, diameter=1), of(depth=1)),
    "flow": (of(mass_flow=1, density=-1), continuity.FLOW, of(velocity=1, area=1)),
    "velocity": (continuity.VELOCITY, of(flow=1, area=-1)),
    "slope": (of(head=1, length=-1), of(run=-1)),
    "head": (
        of(slope=1, length=1),
        of(pressure=1, specific_weight=-1),
        of(pressure_gradient=1, length=1, specific_weight=-1),
    ),
    "specific weight": (of(density=1, gravity=1),),
    "density": (of(specific_weight=1, gravity=-1),),
    "kinematic viscosity": (of(dynamic_viscosity=1, density=-1),),
    "n": (of(strickler=-1),),
    "catchment": (of(runoff_area=1),),
}
_STANDARD = {"gravity": GRAVITY, "density": WATER_DENSITY, "runoff": 1.0}
# The role that each argument stands for, where its name is not the role's.
_ROLES = {
    **{"headloss": "head", "f": "friction", "c": "hazen c", "viscosity": "kinematic viscosity"},
    **{"minor_k": "loss coefficient", "hydraulic_radius": "hydraulic radius", "depth": "head"},
}
_OWN_ROLES = {"RATIONAL_Q": {"area": "catchment"}, "PUMP_POWER": {"head": "lift"}}
_GEOMETRY = ("continuity", "pipe_area", "hydraulic_radius")  # laws of the helpers looked through

Source = Callable[[str], Text]


class AsCall:
    """`known` holds the quantities that the formula gives, by role, in SI."""

    def __init__(self, pieces: Pieces, match: Match) -> None:
        self.pieces, self.reading, self.choice = pieces, pieces.reading, pieces.choice
        self.match = match
        explicit = self.reading.friction and self.reading.friction.is_explicit
        self.law = "colebrook" if explicit else self.match.form.law.name
        self.calls = _EXPLICIT if explicit else self.match.form.law.calls
        self.known: dict[str, Text] = {}

    def text(self) -> Text:
        match = self.match
        if not self.calls or (match.missing and not match.missing.atom):
            raise Lacking
        self._learn_all()
        results = list(self._results(match.out.role.name))
        if len(results) <= self.choice.option:
            raise Lacking
        total = results[self.choice.option].times(Text(match.out.unit.size), -1)
        for value, power in match.monomial.literals:
            if match.allowance != 1 and value**power == match.allowance:
                total = total.times(Text.of(f"{value:g}"), power)
                break
        else:
            total = total.times(Text(match.allowance))
        if match.extra:
            total = total.times(self.pieces.signed(match.extra), match.monomial.powers[match.extra])
        return total

    def _learn_all(self) -> None:
        for term in self.match.terms:
            self._learn(term)
        if self.law == "colebrook":
            self._learn_colebrook()
        if self.reading.share:
            self._learn_minor_losses(*self.reading.share)
        for term in self.match.terms if self.choice.through_helpers else ():
            if term.atom and term.atom.spot and term.role.name != "flow":
                self._look_through(term.atom.spot.at(self.pieces.shift), term.atom.spot)
        weight = self.match.term("specific weight")
        if self.law == "pump_power" and weight and weight.unit.imperial:
            self.known["gravity"] = Text(STANDARD_GRAVITY)  # so that 62.4 lbf/ft³ is 62.4 lb/ft³
        self._fill_with_ones()

    def _learn(self, term: Term) -> None:
        name, unit = term.role.name, Text(term.unit.size)
        if term.atom and not (term.atom.friction and term.atom.friction.is_explicit):
            has_sign = name in ("flow", "velocity") and self.match.out.role.name != "diameter"
            piece = self.pieces.signed(term.atom) if has_sign else self.pieces.size(term.atom)
            self.known[name] = unit.times(piece)
        elif not term.size or term.source == "standard":
            return
        elif name == "gravity":
            self.known |= {name: unit.times(Text(term.size))} if term.size in USUAL_G else {}
        elif term.size * term.unit.size in (WATER_DENSITY, WATER_DENSITY * GRAVITY):
            self.known[name] = unit.times(Text(term.size))
        else:  # the user's own number stays to be seen
            digits = 5 if term.source == "implied" else 15
            self.known[name] = unit.times(Text.of(f"{term.size:.{digits}G}"))

    def _learn_colebrook(self) -> None:
        """The viscosity and the roughness, which stand inside the logarithm."""
        friction = self.reading.friction
        if friction is None or friction.viscous.inner is None:
            raise Lacking
        for term in friction.viscous.inner.terms:
            if "viscosity" in term.role.name or term.role.name == "density":
                self._learn(term)
        relative = self.pieces.product(friction.rough.quantity)
        self.known["roughness"] = relative.times(self._given("diameter"))

    def _learn_minor_losses(self, atom: Atom, term: Node) -> None:
        """In (K + f L/D) V²/2g, the rest of the sum is the minor loss coefficient."""
        at, total = self.pieces.at, atom.node.bare()
        shape = self.reading.scope.workbook.shapes[at]
        if not isinstance(total, Sum) or total not in own_nodes(shape.tree) or -1 in total.signs:
            raise Lacking
        others = [arg for arg in total.args if arg is not term]
        names = (node for arg in others for node in own_nodes(arg) if isinstance(node, Name))
        if not all(can_be_passed(name, at, at) for name in names):
            raise Lacking
        self.known["loss coefficient"] = Text.of("+".join(shape.written(at, a) for a in others))

    def _look_through(self, helper: Address, spot: Spot, depth: int = 0) -> None:
        """Learn the flow and the diameter from which a velocity or an area is worked out."""
        for role, size, node in self._made_of(helper) if depth < 3 else ():
            bare = node.bare()
            assert isinstance(bare, CellRef)
            cell = bare.cell
            moves = spot.row_moves and cell.row_moves, spot.column_moves and cell.column_moves
            sheet, row, column = source = cell.seen_from(helper)
            inner = Spot(sheet, row, column, *moves)
            text = reference(inner, (0, 0), self.pieces.at[0])
            if isinstance(node, Name) and can_be_passed(node, helper, self.pieces.at):
                text = node.text
            if role in ("flow", "diameter"):
                self.known.setdefault(role, Text.of(text, size))
            elif role == "area":
                self._look_through(source, inner, depth + 1)

    def _made_of(self, helper: Address) -> Iterator[tuple[str, float, Node]]:
        """The role, the size of the unit and the node of each cell that a helper's law reads."""
        knowledge = self.reading.scope.knowledge
        shape = knowledge.workbook.shapes.get(helper)
        whole = core(shape.tree)[0] if shape else Node()
        if whole.is_call(continuity.VELOCITY.name):
            given = whole.args[2] if len(whole.args) == 3 else Constant("SI")
            units = str(given.value) if isinstance(given, Constant) else ""
            for argument, node in zip(
                functions()[continuity.VELOCITY.name].parameters, whole.args, strict=False
            ):
                if units in UNIT_SETS and isinstance(node.bare(), CellRef):
                    yield argument.name, _size(argument.kind, units), node
        for reading in knowledge.readings.get(helper, ()):
            is_whole = reading.law in _GEOMETRY and reading.node.bare() is whole
            if is_whole and isinstance(reading.detail, Match):
                for term in reading.detail.terms:
                    if term.atom and term.atom.spot:
                        yield term.role.name, term.unit.size, _seen_from(helper, term, reading)

    def _fill_with_ones(self) -> None:
        """A gradient is the loss in a length of 1, and a velocity the flow through an area of 1."""
        known, out = self.known, self.match.out.role.name

        def one(function: str, argument: int) -> Text:
            return Text(_size(functions()[function].parameters[argument].kind, self.choice.units))

        if out != "head" and not known.keys() & {"head", "pressure"}:
            known.setdefault("length", one("HEADLOSS_HW", 2))
        if self.law == "manning" and "velocity" in known and "diameter" not in known:
            known.setdefault("area", one("MANNING_Q", 0))
        if out == "conveyance":
            known["slope"] = Text(1)
        if out == "resistance" and self.law == "manning":
            known["flow"] = one("HEADLOSS_HW", 0)

    def _results(self, role: str) -> Iterator[Text]:
        """The quantity as a call of the law's function, or as what follows from one."""
        yield from self._called(role)
        base, ways = _FROM_RESULT.get(role, ("", ()))
        results = self._results(base) if base == "pressure" else self._called(base)
        for result, way in product(results, ways):
            with suppress(Lacking):
                yield self._by(way, {base: result})

    def _called(self, role: str) -> Iterator[Text]:
        for call in self.calls.get(role, ()):
            with suppress(Lacking):
                yield self._call(call, lambda name: self._given(name, (role,)), self.choice.sign)

    def _given(self, role: str, path: tuple[str, ...] = ()) -> Text:
        """An argument. `path` has the quantities that are being worked out, and cannot be used."""
        if role in path:
            raise Lacking
        if role in self.known:
            return self.known[role]
        is_channel = role == "diameter" and self.law == "manning"
        for way in () if is_channel else _FROM_GIVEN.get(role, ()):
            with suppress(Lacking):
                if not (isinstance(way, Call) and "area" in self.known):
                    return self._by(way, {}, (*path, role))
        if role in _STANDARD:
            return Text(_STANDARD[role])
        raise Lacking

    def _by(self, way: Product | Call, found: dict[str, Text], path: tuple[str, ...] = ()) -> Text:
        def source(role: str) -> Text:
            return found[role] if role in found else self._given(role, path)

        if isinstance(way, Call):
            return self._call(way, source)
        total = Text(way.constant)
        for role, power in way.powers.items():
            total = total.times(source(role), power)
        return total

    def _call(self, call: Call, source: Source, sign: str = "{}") -> Text:
        function, units = functions()[call.name], self.choice.units
        if units != "SI" and not function.takes_units:
            raise Lacking
        roles, needed = _ROLES | _OWN_ROLES.get(call.name, {}), call.needs.split()
        texts = {}
        for argument in function.parameters:
            name, is_needed = argument.name, not argument.optional or argument.name in needed
            if not is_needed and name not in call.takes.split():
                continue
            try:
                value = source(roles.get(name, name))
            except Lacking:
                if is_needed:
                    raise
                continue
            if name == "f" and value.constant == FANNING.size:
                value, texts["convention"] = value._replace(constant=1.0), '"fanning"'
            is_default = argument.optional and abs(argument.default / value.constant - 1) < 1e-4
            if value.powers or not is_default:
                texts[name] = str(value.times(Text(_size(argument.kind, units)), -1))
        if units != "SI" or any(p.optional and p.name in texts for p in function.parameters):
            texts["units"] = f'"{units}"'
        arguments = ",".join(texts.get(argument.name, "") for argument in function.arguments)
        text = sign.format(f"{call.name}({arguments.rstrip(',')})")
        return Text.of(text, _size(function.result, units))


def _seen_from(helper: Address, term: Term, reading: Reading) -> Node:
    """A node by which the helper names a term's cell, which may lie behind a further helper."""
    assert term.atom
    assert term.atom.spot
    node, spot = term.atom.node, term.atom.spot
    if term.atom.host == reading.scope.origin:
        return node
    sheet, row, column = spot.at(reading.shift_to(helper))
    row, column = row - helper[1] * spot.row_moves, column - helper[2] * spot.column_moves
    return CellRef(RelativeCell(sheet, row, column, spot.row_moves, spot.column_moves))


def _size(kind: object, units: str) -> float:
    """Of the unit that an argument or a result has in a set, in coherent SI."""
    assert isinstance(kind, Number | Result)
    assert isinstance(kind.quantity, Quantity)
    return float(kind.quantity.unit(units).size)
