"""What the add-in does to a workbook that opens. In pyOpenVBA's model of Excel our functions
are unknown, so each call shows #NAME?, as an unbound one does."""

import dataclasses

import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import MISSING, VBAInt
from support.fake_excel import FakeExcel, built_modules

from hydrosheet.cells.catalogue import functions
from hydrosheet.templates.catalogue import templates

CALL = "=HEADLOSS_DW(0.1,0.3,1000,0.0001)"
BOUND = "=IF(TRUE,1,COLEBROOK_F(100000,0))"  # shows a number, as a bound call does
COLLEAGUES = r"C:\Users\Renée\AppData\Roaming\Microsoft\AddIns\HYDROSHEET.XLAM"


@pytest.fixture
def excel():
    return FakeExcel()


@pytest.fixture
def opens(excel, monkeypatch):
    """Raises WorkbookOpen, and gives each (address, property) that the add-in then sets."""

    def raise_event(event="host_WorkbookOpen"):
        written = []
        with monkeypatch.context() as patch:
            for name in ("Formula", "Formula2", "FormulaArray"):
                spec = Range._vba_members[name.lower()]

                def setter(cells, value, spec=spec):
                    spec.setter(cells, value)
                    written.append((cells.vba_get("Address", [False, False]), spec.name))

                spy = dataclasses.replace(spec, setter=setter)
                patch.setitem(Range._vba_members, name.lower(), spy)
            excel.run(f"ThisWorkbook.{event}", excel.book)
        return written

    return raise_event


def put(excel, address, formula, how="Formula"):
    excel.range(address).vba_set(how, formula)


def settings(excel):
    names = ("Calculation", "EnableEvents", "DisplayAlerts")
    return [excel.app.application.vba_get(name) for name in names]


def own_link(excel):
    return excel.addin.vba_get("FullName")


@pytest.mark.parametrize(
    ("formula", "found"),
    [
        ("=2*headloss_dw(A1,B1,C1,D1)", "HEADLOSS_DW"),
        ("=IFERROR(@COLEBROOK_F(A1,0),0)", "COLEBROOK_F"),
        ('=IF(A1="say ""(""",COLEBROOK_F(A1,0))', "COLEBROOK_F"),
        ('=HS_EXPLAIN("COLEBROOK_F",1,2)', "HS_EXPLAIN"),
        ('="use HEADLOSS_DW(flow)"', ""),
        ("=MY_HEADLOSS_DW(1)+HEADLOSS_DW2(1)+HEADLOSS_DW+(1)", ""),
        ("='C:\\other.xlam'!HEADLOSS_DW(1)+Module1.HEADLOSS_DW(1)", ""),
        ("HEADLOSS_DW(1)", ""),
        ("", ""),
    ],
)
def test_our_calls_are_told_from_look_alikes(excel, formula, found):
    assert excel.run("FirstCall", formula) == found


def test_plain_names_are_entered_again_and_nothing_else(excel, opens):
    put(excel, "A1:A3", "=COLEBROOK_F(B1,0)")
    put(excel, "A4", "=SUM(A1:A3)")
    put(excel, "C2", "'" + CALL, "Value")
    excel.book.saved, before = True, settings(excel)
    assert opens() == [("A1", "Formula2"), ("A2", "Formula2"), ("A3", "Formula2")]
    assert excel.range("A3").vba_get("Formula") == "=COLEBROOK_F(B3,0)"
    assert excel.range("C2").vba_get("HasFormula") is False
    assert (excel.book.saved, settings(excel)) == (True, before)
    assert excel.dll.messages == []


def test_the_tour_has_the_same_formulas_after_binding(excel, opens):
    def formulas():
        return [
            ({at: cell.formula for at, cell in sheet.cells_.items()}, dict(sheet.array_formulas))
            for sheet in excel.book.sheets_
        ]

    excel.book = excel.app.open_workbook(templates()["tour"].path)
    before = formulas()
    texts = [text for cells, _ in before for text in cells.values()]
    calls = [text for text in texts if any(f"{name}(" in text for name in functions())]
    assert len(opens()) == len(calls) > 6
    assert (formulas(), excel.dll.messages) == (before, [])


def test_a_sheet_of_one_cell_is_bound(excel, opens):
    put(excel, "B2", CALL)
    assert opens() == [("B2", "Formula2")]


def test_each_kind_of_formula_stays_that_kind(excel, opens):
    put(excel, "A1:B3", "=COLEBROOK_F(F1:F3,0)", "FormulaArray")
    put(excel, "C1", "=IFERROR(COLEBROOK_F(F1:F3,0),SEQUENCE(3))", "Formula2")
    put(excel, "D1", "=COLEBROOK_F(F1:F3,0)", "Formula")
    before = [excel.range(cell).vba_get("Formula2") for cell in ("A1", "C1", "D1")]
    assert opens() == [("A1:B3", "FormulaArray"), ("C1", "Formula2"), ("D1", "Formula2")]
    assert [excel.range(cell).vba_get("Formula2") for cell in ("A1", "C1", "D1")] == before
    assert excel.range("B3").vba_get("CurrentArray").vba_get("Address") == "$A$1:$B$3"
    assert excel.range("C3").vba_get("HasSpill") is True


def test_an_array_formula_too_long_for_vba_is_bound_by_replace(excel, opens, monkeypatch):
    put(excel, "A1:A3", CALL, "FormulaArray")
    excel.book.sheets_[0].cell(1, 1).formula = long = CALL + "+0" * 130
    replaced = []
    spec = dataclasses.replace(
        Range._vba_members["replace"], getter=lambda cells, *args: replaced.append(args[:2])
    )
    monkeypatch.setitem(Range._vba_members, "replace", spec)
    assert opens() == []
    assert replaced == [("HEADLOSS_DW(", "HEADLOSS_DW(")]
    assert excel.range("A1:A3").vba_get("FormulaArray") == long
    assert excel.dll.messages == []


def test_excel_without_dynamic_arrays_is_served_through_formula(excel, opens, monkeypatch):
    def unknown(*_):
        raise VBARuntimeError(438, "Object doesn't support this property or method")

    put(excel, "A1", CALL)
    put(excel, "B1:B2", CALL, "FormulaArray")
    for name in ("formula2", "hasspill", "spillparent"):
        spec = dataclasses.replace(Range._vba_members[name], getter=unknown, setter=unknown)
        monkeypatch.setitem(Range._vba_members, name, spec)
    assert opens() == [("A1", "Formula"), ("B1:B2", "FormulaArray")]


def test_a_formula_in_a_text_formatted_cell_stays_a_formula(excel, opens):
    put(excel, "A1", CALL)
    put(excel, "A1", "@", "NumberFormat")
    assert opens() == [("A1", "Formula2")]
    assert excel.range("A1").vba_get("HasFormula") is True
    assert excel.range("A1").vba_get("NumberFormat") == "@"


def test_a_defined_name_is_bound(excel, opens, monkeypatch):
    excel.app.add_named_range("loss", CALL)
    excel.app.add_named_range("other", "=1+1")
    kind, written = type(excel.book.names_.vba_get("Item", ["loss"])), []
    spy = dataclasses.replace(kind._vba_members["refersto"], setter=lambda _, v: written.append(v))
    monkeypatch.setitem(kind._vba_members, "refersto", spy)
    opens()
    assert written == [CALL]


def test_a_workbook_without_our_functions_is_not_touched(excel, opens, monkeypatch):
    put(excel, "A1:A3", "=MY_HEADLOSS_DW(B1)")
    excel.book.links = [r"C:\other.xlam", r"C:\hydrosheet data.xlsx"]
    excel.book.sheets_[0].vba_get("Protect")
    touched = []
    for owner in (excel.app.application, excel.book, excel.book.sheets_[0]):
        monkeypatch.setattr(owner, "vba_set", lambda *args, **_: touched.append(args))
    protection = excel.book.sheets_[0].protection
    assert (opens(), touched, excel.dll.messages, excel.dll.starts) == ([], [], [], [])
    assert excel.book.sheets_[0].protection is protection
    assert excel.book.links == [r"C:\other.xlam", r"C:\hydrosheet data.xlsx"]


@pytest.mark.parametrize("link", [COLLEAGUES, "https://example.invalid/a/hydrosheet (1).xlam"])
def test_a_link_to_a_colleagues_copy_is_changed(excel, opens, link):
    excel.book.links = [r"C:\hydrosheet\other.xlam", link]
    excel.book.sheets_[0].vba_get("Protect")
    opens()
    assert excel.book.links == [r"C:\hydrosheet\other.xlam", own_link(excel)]
    assert excel.book.sheets_[0].vba_get("ProtectContents") is True
    assert excel.dll.messages == []


def test_in_a_linked_workbook_only_doubtful_calls_are_entered_again(excel, opens):
    excel.book.links = [own_link(excel)]
    put(excel, "A1", BOUND)
    put(excel, "A2", CALL)
    put(excel, "A3", "=IFERROR(COLEBROOK_F(100000,0),0)")
    put(excel, "A4", "=IF(TRUE,1/0,COLEBROOK_F(100000,0))")
    assert [address for address, _ in opens()] == ["A2", "A3"]


def test_protection_without_a_password_is_lifted_and_put_back_as_it_was(excel, opens):
    put(excel, "A1", CALL)
    sheet = excel.book.sheets_[0]
    options = {"DrawingObjects": False, "AllowSorting": True, "AllowInsertingRows": True}
    sheet.vba_get("Protect", [], options)
    before = sheet.protection
    assert opens() == [("A1", "Formula2")]
    assert sheet.protection == before
    assert sheet.protection is not before


@pytest.mark.parametrize("how", ["Formula", "FormulaArray"])
def test_a_sheet_with_a_password_is_named_and_the_others_are_bound(excel, opens, how):
    put(excel, "A1:A2", CALL, how)
    locked = excel.book.sheets_[0]
    locked.vba_set("Name", "Signed")
    locked.vba_get("Protect", ["secret"])
    other = excel.book.vba_get("Worksheets").vba_get("Add", [MISSING, locked])
    other.vba_get("Range", ["D4"]).vba_set("Formula", CALL)
    excel.book.links, before = [COLLEAGUES], settings(excel)
    assert opens() == [("D4", "Formula2")]
    [message] = excel.dll.messages
    assert message.count("sheet 'Signed'") == 1
    assert COLLEAGUES in message
    assert (locked.vba_get("ProtectContents"), settings(excel)) == (True, before)


def test_a_working_sheet_with_a_password_brings_no_message(excel, opens):
    put(excel, "A1", BOUND)
    excel.book.sheets_[0].vba_get("Protect", ["secret"])
    assert (opens(), excel.dll.messages) == ([], [])


def test_no_dialog_stops_a_hidden_excel(excel, opens):
    put(excel, "A1", CALL)
    excel.book.sheets_[0].vba_get("Protect", ["secret"])
    excel.visible = False
    assert (opens(), excel.dll.messages) == ([], [])


def test_leaving_protected_view_binds_once_the_workbook_is_active(excel, opens):
    put(excel, "A1", CALL)
    excel.protected_windows.vba_get("Add", ["window"])
    assert opens() == []
    assert opens("host_WorkbookActivate") == [("A1", "Formula2")]
    assert opens("host_WorkbookActivate") == []


def spy_on(monkeypatch, member, before):
    """Call `before` with the range whenever VBA reads that member of one."""
    spec = Range._vba_members[member]

    def getter(cells, *args):
        before(cells)
        return spec.getter(cells, *args)

    monkeypatch.setitem(Range._vba_members, member, dataclasses.replace(spec, getter=getter))


@pytest.mark.parametrize("mode", [-4105, -4135, 2])  # automatic, manual, automatic but for tables
def test_esc_is_off_for_as_long_as_a_setting_is_changed(excel, opens, monkeypatch, mode):
    put(excel, "A1", CALL)
    application, key_at_each_change = excel.app.application, []
    application.vba_set("Calculation", VBAInt(mode, "Long"))
    before, real = settings(excel), application.vba_set

    def watched(name, *args, **named):
        if name.lower() != "enablecancelkey":
            key_at_each_change.append(excel.cancel_key)
        real(name, *args, **named)

    monkeypatch.setattr(application, "vba_set", watched)
    assert opens() == [("A1", "Formula2")]
    assert key_at_each_change == [0] * 6  # xlDisabled
    assert (settings(excel), excel.cancel_key) == (before, 1)


@pytest.mark.parametrize("member", ["value2", "hasarray", "hasformula", "numberformat"])
def test_an_error_anywhere_in_binding_leaves_the_settings_as_they_were(
    excel, opens, monkeypatch, member
):
    put(excel, "A1", CALL)
    excel.book.links = [COLLEAGUES]
    excel.book.sheets_[0].vba_get("Protect")
    before, failures = settings(excel), []

    def fail(_):
        if settings(excel) != before:
            failures.append(member)
            raise VBARuntimeError(1004, "Application-defined or object-defined error")

    spy_on(monkeypatch, member, fail)
    opens()
    assert failures
    assert (settings(excel), excel.cancel_key) == (before, 1)
    assert excel.book.sheets_[0].vba_get("ProtectContents") is True


def test_only_binding_changes_the_mode_of_calculation():
    setters = [name for name, text in built_modules().items() if ".Calculation =" in text]
    assert setters == ["HsBinding"]


@pytest.fixture
def large(excel, monkeypatch):
    """A large sheet, and the ranges of it whose formulas the add-in reads."""
    put(excel, "A1:A3", "=SUM(B1:C1)")
    put(excel, "J3000", "net_total", "Value")
    read = []
    spy_on(monkeypatch, "formular1c1", read.append)
    return read


def test_a_large_sheet_with_no_call_is_not_read(opens, large):
    assert (opens(), large) == ([], [])


def test_one_call_at_the_foot_of_a_large_sheet_is_found(excel, opens, large):
    put(excel, "C2999", "=IFERROR(colebrook_f(B1,0),0)")
    excel.range("C2999").vba_get("EntireRow").vba_set("Hidden", True)
    assert opens() == [("C2999", "Formula2")]


def test_a_filtered_sheet_is_read_since_a_search_would_skip_rows(excel, opens, large):
    put(excel, "C2", CALL)
    excel.range("A1:C3").vba_get("AutoFilter", [VBAInt(1, "Long"), ">5"])
    assert opens() == [("C2", "Formula2")]


@pytest.mark.parametrize("name", ["Manning_n", "Sheet1!manning_N"])
def test_a_defined_name_that_hides_a_function_is_named(excel, opens, name):
    put(excel, "B2", '=2*MANNING_N("concrete")')
    excel.book.names_.vba_get("Add", [name, "=Sheet1!$A$1"])
    opens()
    excel.range("B2").vba_get("Select")
    for [message] in list(excel.dll.messages), excel.click("HsExplainCell"):
        assert (
            f"name {name[-9:]} hides hydrosheet's function MANNING_N, which 'Sheet1'!B2" in message
        )


def test_such_a_name_brings_no_message_where_that_function_is_not_called(excel, opens):
    put(excel, "B2", "=MANNING_Q(1,1,0.01,Manning_n)")
    excel.book.names_.vba_get("Add", ["Manning_n", "=Sheet1!$A$1"])
    assert (opens(), excel.dll.messages) == ([("B2", "Formula2")], [])


@pytest.mark.parametrize(("area", "thawed"), [("$A$1:$D$5", True), ("$A$1:$C$5", False)])
def test_a_print_area_that_page_setup_froze_follows_the_rows_again(excel, area, thawed):
    names = excel.book.sheets_[0].vba_get("Names")
    names.vba_get("Add", ["hs_printed", "=Sheet1!$A$1:INDEX(Sheet1!$D:$D,9)"])
    printed = names.vba_get("Add", ["Print_Area", f"=Sheet1!{area}"])
    excel.run("ThisWorkbook.host_WorkbookBeforePrint", excel.book, False)
    assert (
        printed.vba_get("RefersTo").replace("'", "")
        == f"=Sheet1!{'hs_printed' if thawed else area}"
    )
