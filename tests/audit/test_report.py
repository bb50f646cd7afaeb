"""The report, in a real browser."""

import base64
import os
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from support.books import workbook
from support.saved import saved

from hydrosheet.audit import Audit, verify, write_report
from hydrosheet.core.shipped import shipped
from hydrosheet.templates import legacy_sample as sample

pytestmark = pytest.mark.browser

_FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"),
)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    profile = f"--user-data-dir={tmp_path_factory.mktemp('profile')}"
    for flag in (*_FLAGS, profile, *["--no-sandbox"] * as_root):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options, service) as driver:
        yield driver


@pytest.fixture(scope="module")
def audit():
    return verify(shipped("workbooks") / sample.NAME)


@pytest.fixture
def show(browser, tmp_path):
    def open_report(*audits, width=1200):
        write_report(audits, tmp_path / "report.html")
        browser.set_window_size(width, 900)
        browser.get((tmp_path / "report.html").as_uri())

    return open_report


def texts(browser, selector):
    return [each.text for each in browser.find_elements(By.CSS_SELECTOR, selector)]


def test_faults_come_first_with_their_right_values(browser, show, audit):
    show(audit)
    assert [title.split()[0] for title in texts(browser, "h3")] == ["Faults", "Variants", "Agreed"]
    rows = texts(browser, "section.fault > table > tbody > tr")
    assert [row.split()[1] for row in rows] == ["G10:G13", "E13", "G10:G14"]
    capacity = 3.14159265 * 0.45**2 / 4 * (0.45 / 4) ** (2 / 3) * 0.006**0.5 / 0.013
    assert all(part in rows[0] for part in ("feet", "=1.49/", f"{capacity:.5g}", "affects H"))


def test_a_columns_cells_open_on_a_click(browser, show, audit):
    show(audit)
    assert not any(texts(browser, "section.variant details tr"))
    browser.find_element(By.CSS_SELECTOR, "section.variant summary").click()
    cells = [row.split()[0] for row in texts(browser, "section.variant details tr")]
    assert cells == ["E10", "E11", "E12", "E14", "E15"]


@pytest.mark.parametrize("width", [1200, 760])
def test_it_needs_no_other_file_and_nothing_overflows(browser, show, audit, width, tmp_path):
    far_out = {"A1": "Flow (L/s)", "B1": 50, "A2": "Diameter (mm)", "B2": 200}
    far_out |= {"A3": "Velocity (m/s)", "B3": "=4*B1/(PI()*(B2/1000)^2)"}
    (path := tmp_path / "far.xlsx").write_bytes(saved(workbook(far_out)))
    show(audit, verify(path), width=width)
    assert any("times too large" in text for text in texts(browser, "td.number"))
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []
    overflowing = """return [...document.querySelectorAll('html, td, th')]
        .filter(each => each.scrollWidth > each.clientWidth + 1).map(each => each.innerText)"""
    assert browser.execute_script(overflowing) == []


def test_in_print_it_has_each_faulty_cell_and_a_place_to_sign(browser, show, audit):
    show(audit)
    pdf = base64.b64decode(browser.print_page())
    printed = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    words = printed.stdout.decode().split()
    assert {fault.cell for fault in audit.faults} | {"Signature", audit.checksum} <= set(words)


def test_the_users_words_stay_text(browser, show, audit, tmp_path):
    cells = {
        "A1": "Flow (m3/s)",
        "B1": "Diameter (m)",
        "C1": "Velocity (m/s)",
        "A2": 0.1,
        "B2": 0.3,
    }
    cells |= {"C2": '=IF(A2=0,"<u>none</u>",4*A2/PI()*B2^2)'}
    path = tmp_path / "=1+1 &amp; co.xlsx"
    path.write_bytes(saved(workbook(sheets={"<i>x": cells, "S2": {"A1": "='<i>x'!C2"}})))
    show(verify(path), audit, Audit("<s>.xlsx", problem="<s>.xlsx is empty"))
    assert texts(browser, "u, i, s, script") == []
    (page,) = texts(browser, "body")
    assert all(words in page for words in (path.name, "<i>x", "<u>none</u>", "<s>.xlsx is empty"))
    targets = [a.get_attribute("hash") for a in browser.find_elements(By.TAG_NAME, "a")]
    assert [texts(browser, target) for target in targets] == [[t] for t in texts(browser, "a")]
