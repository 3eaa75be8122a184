"""The calculators, search and an exercise on the built site, opened from a disk in Firefox.

Playwright drives only its own build of Firefox, so these tests use Selenium. `.ci/run` installs
Firefox and geckodriver in `.firefox`. Without that folder, both are looked for on the PATH.
"""

import os
import shutil
from urllib.parse import urlencode

import pytest
from helpers import ROOT, skip_unless_in_ci
from selenium.webdriver import ActionChains, Firefox, FirefoxOptions, FirefoxService, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from zfr._calculators.declared import CALCULATORS, declaration, examples

pytestmark = [pytest.mark.extended, pytest.mark.browser]

PAGE = "book/calculators.html"
HITS = "ul.search li > a"
INSTALLED = [ROOT / ".firefox/bin/FirefoxApp", ROOT / ".firefox/bin"]
#: Selenium is to fetch no driver and send no statistics, and Firefox is to stay on this machine.
ENVIRONMENT = {
    "SE_OFFLINE": "true",
    "SE_AVOID_STATS": "true",
    "MOZ_CRASHREPORTER_DISABLE": "1",
    "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1",
}
PREFERENCES = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.update.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,  # no DNS over HTTPS either
    "security.fileuri.strict_origin_policy": True,  # as users have it; geckodriver turns it off
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
    "ui.prefersReducedMotion": 1,  # a control that is still scrolling cannot be clicked
}
#: As a spreadsheet puts it on the clipboard.
SHEET = "Age\tStatus\tCount\n1,250\tFailed\t1\n\n2,400\tSuspended\t12\n3,100\tSuspended\t5\n"


def program(*names):
    path = os.pathsep.join([*map(str, INSTALLED), os.environ["PATH"]])
    found = next(filter(None, (shutil.which(name, path=path) for name in names)), None)
    return found or skip_unless_in_ci(f"{names[0]} was not found: .ci/run shows how to install it")


class Tab:
    """Firefox's one tab, with the errors that its pages' scripts have raised."""

    def __init__(self, driver, site):
        self.driver, self.site, self.errors = driver, site, []
        driver.script.add_javascript_error_handler(lambda error: self.errors.append(error.text))

    def visit(self, page, ending=""):
        self.driver.get("about:blank")
        self.driver.get((self.site / page).as_uri() + ending)

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def part(self, name, selector):
        return self.find(f"[data-calculator={name}] {selector}")

    def wait(self, condition):
        return WebDriverWait(self.driver, 30, poll_frequency=0.05).until(lambda _: condition())

    def click(self, element):
        """Clicks it in the middle of the window, clear of the theme's header."""
        script = "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})"
        self.driver.execute_script(script, element)
        element.click()

    def press_control(self, letter):
        key = Keys.COMMAND if self.driver.capabilities["platformName"] == "mac" else Keys.CONTROL
        ActionChains(self.driver).key_down(key).send_keys(letter).key_up(key).perform()

    def type(self, control, text):
        self.click(control)
        self.press_control("a")
        control.send_keys(text)

    def paste(self, control, text):
        self.click(control)
        self.driver.execute_script("return navigator.clipboard.writeText(arguments[0])", text)
        self.press_control("v")

    def check(self, name, due):
        """The calculator shows the answer that Chromium gives."""
        shown = self.part(name, ".zfr-answer")
        assert shown.get_property("textContent") == due.sentence
        assert float(shown.get_attribute("data-value")) == pytest.approx(due.value, rel=1e-9, abs=0)

    def take_errors(self):
        """Errors arrive late but in order, so one of our own marks the end of them."""
        self.driver.get("data:text/html,<script>throw Error('end')</script>")
        self.wait(lambda: "Error: end" in self.errors)
        taken, self.errors = self.errors, []
        return [error for error in taken if error != "Error: end"]


@pytest.fixture(scope="module")
def firefox(site):
    options = FirefoxOptions()
    options.binary_location = program("firefox", "firefox-esr")
    options.add_argument("-headless")
    options.enable_bidi = True
    options.unhandled_prompt_behavior = "ignore"  # the tests answer a page's questions themselves
    for preference in PREFERENCES.items():
        options.set_preference(*preference)
    with pytest.MonkeyPatch.context() as patch:
        for setting in ENVIRONMENT.items():
            patch.setenv(*setting)
        with Firefox(options, FirefoxService(program("geckodriver"))) as driver:
            driver.set_window_size(1280, 900)
            yield Tab(driver, site)


@pytest.fixture
def tab(firefox):
    yield firefox
    assert firefox.take_errors() == []


def test_an_error_in_a_script_is_noticed(tab, tmp_path):
    (tmp_path / "faulty.html").write_text("<script>missing()</script>", encoding="utf-8")
    tab.visit(tmp_path / "faulty.html")
    assert tab.take_errors() == ["ReferenceError: missing is not defined"]


def test_each_question_gives_the_answer_that_chromium_gives(tab, answer):
    tab.visit(PAGE)
    for name in CALCULATORS:
        for solve in declaration(name)["solves"]:
            Select(tab.part(name, "[name=solve]")).select_by_value(solve)
            tab.check(name, due := answer(name, examples(name, solve)))
            charts = tab.part(name, ".zfr-charts").get_property("childElementCount")
            assert charts == len(due.charts), solve


def test_typing(tab):
    tab.visit("book/methods/success-run.html")
    Select(tab.part("success-run", "[name=solve]")).select_by_value("binomial.reliability")
    units, said = tab.part("success-run", "[name=n]"), tab.part("success-run", ".zfr-answer")
    tab.type(units, "137")
    assert "98.33%" in said.text  # 0.1 ** (1 / 137)
    units.send_keys("x")
    assert said.text.startswith("No answer")
    assert units.get_attribute("aria-invalid") == "true"
    units.send_keys(Keys.BACKSPACE)
    assert "98.33%" in said.text


def test_a_pasted_table(tab, answer):
    tab.visit(PAGE)
    tab.paste(tab.part("weibayes", "[name=data]"), SHEET)
    tab.check("weibayes", due := answer("weibayes", examples("weibayes") | {"data": SHEET}))
    assert "1 failure in 18 units" in due.sentence
    assert not tab.part("weibayes", "[name=suspensions]").is_displayed()


def test_a_link_is_copied_and_opens_filled_in(tab, answer):
    tab.visit(PAGE)
    tab.type(tab.part("mtbf", "[name=total_time]"), "43210")
    tab.click(tab.part("mtbf", ".zfr-link"))
    tab.wait(lambda: "copied" in tab.part("mtbf", ".zfr-actions span").text.lower())
    tab.click(spare := tab.part("weibayes", "[name=data]"))
    tab.press_control("v")
    tab.visit(PAGE, "#" + spare.get_property("value").partition("#")[2])
    tab.check("mtbf", answer("mtbf", examples("mtbf") | {"total_time": "43210"}))


def test_values_survive_a_heading_link_back_and_reload(tab, answer):
    def check_kept():
        for name, texts in typed.items():
            tab.check(name, answer(name, examples(name) | texts))
            for key, text in texts.items():
                assert tab.part(name, f"[name={key}]").get_property("value") == text

    typed = {"mtbf": {"total_time": "43210"}, "weibayes": {"data": SHEET}}
    tab.visit(PAGE)
    tab.type(tab.part("mtbf", "[name=total_time]"), "43210")
    tab.paste(tab.part("weibayes", "[name=data]"), SHEET)
    heading = tab.find("article h2 a.headerlink")
    target = heading.get_property("href")
    tab.click(tab.find("article h2"))  # the link shows only under the pointer
    heading.click()
    tab.wait(lambda: tab.driver.current_url == target)
    check_kept()
    for move in (tab.driver.refresh, tab.driver.back, tab.driver.refresh):
        move()
        check_kept()
    tab.click(tab.find("a.right-next"))
    tab.wait(lambda: PAGE not in tab.driver.current_url)
    tab.driver.back()
    check_kept()


@pytest.mark.parametrize(
    "query", ["95/95", "R90C90", "HTOL", "c=0", "how many samples do I need", "Weibayes"]
)
def test_search_finds_what_chromium_finds(tab, browser, site, query):
    ending = "?" + urlencode({"q": query})
    with browser.new_page() as other:
        other.goto((site / "search.html").as_uri() + ending)
        other.wait_for_selector(HITS)
        due = other.locator(HITS).evaluate_all("links => links.map(link => link.href)")
    tab.visit("search.html", ending)
    hits = tab.wait(lambda: tab.driver.find_elements(By.CSS_SELECTOR, HITS))
    assert [hit.get_property("href") for hit in hits] == due


def test_an_exercise(tab):
    tab.visit("notebooks/success-run/lesson.html")
    box, said = tab.find(".zfr-check input"), tab.find(".zfr-check .zfr-feedback")
    tab.type(box, "44" + Keys.ENTER)
    assert "rounded the sample size down" in said.text
    tab.type(box, "45" + Keys.ENTER)  # ln 0.1 / ln 0.95 = 44.9
    assert said.text == "Correct."


def test_progress_is_shared_between_the_files_of_a_disk(tab):
    """Firefox gives each file its own storage."""
    tab.visit("notebooks/practice/capstone.html")
    tab.type(tab.find(".zfr-check input"), "1.6" + Keys.ENTER)
    tab.visit("book/progress.html")
    first = "[data-page='notebooks/practice/capstone'] li"
    tab.wait(lambda: tab.find(first).get_attribute("data-state") == "done")
    tab.click(tab.find("[name=clear]"))
    tab.driver.switch_to.alert.accept()
    tab.wait(lambda: "cleared" in tab.find(".zfr-notice").text)
    tab.visit("notebooks/practice/capstone.html")
    tab.wait(lambda: tab.find(".zfr-check input").get_property("value") == "")
