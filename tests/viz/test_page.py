"""The dashboard in Chromium."""

import select
import socket
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from halieus.viz.serve import serve

ROOT = Path(__file__).parents[2]
# Solara asks PyPI for its newest version before it reads app.py, so only this flag can stop that.
SOLARA_RUN = [sys.executable, "-m", "solara", "run", "app.py", "--no-open", "--no-check-version"]
SOLARA_RUN += ["--host", "127.0.0.1", "--port", "{port}"]
START = "Year 1, January"
MARKUP = "*cod* &amp; {{ 1 + 1 }} $x^^2$"
SHORT_RUN = f"""
name = "<b>pond"
time = {{ steps_per_year = 12, steps = 3 }}
grid.mask = [[1, 1], [1, 0]]
species."{MARKUP}" = {{ lifespan = 3, linf = 30, k = 0.5, initial_biomass = 100 }}
species.sprat = {{ lifespan = 3, linf = 14, k = 0.8, initial_biomass = 100, spawning_season = [0.2, 0.2] }}
resources.plankton = {{ length = [0.01, 1], biomass = 100 }}
"""


@pytest.fixture(scope="module")
def outside():
    """The server's proxy for all web traffic. It answers nothing, but it shows whether anybody called."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener


@pytest.fixture(scope="module")
def bay(browser, start_server, outside):
    proxy = f"http://127.0.0.1:{outside.getsockname()[1]}"
    return start_server(SOLARA_RUN, ROOT, http_proxy=proxy, https_proxy=proxy, no_proxy="", NO_PROXY="")


@pytest.fixture
def window(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(180_000)
    yield context
    context.close()


def visit(window, address):
    page = window.new_page()
    page.goto(address)
    expect(page.get_by_role("timer")).to_have_text(START)
    return settle(page)


def settle(page):
    """Wait until no frame is on its way."""
    expect(page.locator(".halieus")).to_have_attribute("aria-busy", "false")
    return page


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def the_map(page):
    return page.get_by_role("img", name="Biomass map").evaluate("canvas => canvas.toDataURL()")


def test_play_moves_the_map_pause_stops_it_and_nothing_leaves_the_machine(window, bay, outside):
    requests, errors = [], []
    window.on("request", lambda request: requests.append(request.url))
    window.on("weberror", lambda error: errors.append(error.error))
    page = visit(window, bay)
    date, first = page.get_by_role("timer"), the_map(page)

    button(page, "Play").click()
    expect(date).not_to_contain_text("Year 1,")
    assert the_map(page) != first

    button(page, "Pause").click()
    paused = settle(page).get_by_role("timer").inner_text(), the_map(page)
    page.wait_for_timeout(500)  # several frames, were it still playing
    assert (date.inner_text(), the_map(page)) == paused

    assert page.locator(".halieus .body").evaluate("body => body.scrollHeight <= body.clientHeight")
    assert requests
    assert [url for url in requests if not url.startswith((bay + "/", "data:", "blob:"))] == []
    assert select.select([outside], [], [], 0)[0] == []
    assert errors == []


def test_step_reset_and_the_picker_work_from_the_keyboard_and_leave_other_tabs_alone(window, bay):
    other, page = visit(window, bay), visit(window, bay)
    date, first = page.get_by_role("timer"), the_map(page)

    button(page, "Step").press("Enter")
    page.keyboard.press("Space")
    expect(date).to_have_text("Year 1, March")
    assert the_map(page) != first

    button(other, "Step").click()
    expect(other.get_by_role("timer")).to_have_text("Year 1, February")

    button(page, "Reset").press("Enter")
    expect(date).to_have_text(START)
    assert the_map(page) == first

    picker = page.get_by_label("Species")
    picker.press("ArrowDown")
    expect(picker).to_have_value("sprat")
    assert the_map(settle(page)) != first
    expect(date).to_have_text(START)


def test_a_bad_configuration_shows_its_message_and_runs_once_mended(window, start_server, tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text(SHORT_RUN.replace("initial_biomass", "initial_biomas"))
    address = start_server(SOLARA_RUN, ROOT, HALIEUS_CONFIG=str(file))
    page = window.new_page()
    page.goto(address)
    expect(page.get_by_role("alert")).to_contain_text("mine.toml:5")
    expect(page.get_by_role("alert")).to_contain_text("Did you mean initial_biomass?")
    assert "Traceback" not in page.inner_text("body")

    file.write_text(SHORT_RUN)
    page.reload()
    expect(page.get_by_role("heading", level=1)).to_contain_text("<b>pond")
    expect(page.get_by_role("option")).to_have_text(["All species", MARKUP, "sprat"])
    page.get_by_text("1 warning about this configuration").click()
    expect(page.locator(".warnings p").filter(has_text="spawning_season")).to_be_visible()

    button(page, "Play").click()
    expect(page.get_by_role("status")).to_contain_text("The run has ended")
    expect(button(page, "Play")).to_be_disabled()
    button(page, "Reset").click()
    expect(button(page, "Play")).to_be_enabled()


def test_the_app_command_shows_a_file_of_the_current_folder(window, start_server, tmp_path):
    (tmp_path / "mine.toml").write_text(SHORT_RUN)
    options = ["--host=127.0.0.1", "--port={port}", "--no-open", "--set=description=Set from outside"]
    page = visit(window, start_server([sys.executable, "-m", "halieus.cli", "app", "mine.toml", *options], tmp_path))
    expect(page.get_by_text("Set from outside")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_contain_text("<b>pond")


def test_serve_refuses_a_port_that_is_taken(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert serve("bay", "127.0.0.1", taken.getsockname()[1], open_browser=False) == 2
    assert "Choose another port" in capsys.readouterr().err
