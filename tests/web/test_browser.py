"""The page as a visitor uses it. Every test also checks that nothing is asked of another site."""

import json
import re
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import ESPINA, ESPINA_ANSWERS, ESPINA_RESULTS, ROOT, cli, results, write
from tests.web.browsing import MODULES
from tests.web.tab import Tab

pytestmark = pytest.mark.slow
PHONE = {"has_touch": True, "is_mobile": True, "device_scale_factor": 2}
FILL_THE_STORAGE = """() => {
    let filler = "";
    for (let size = 2 ** 23; size >= 1; size /= 2) {
        try {
            localStorage.setItem("filler", filler + "x".repeat(size));
            filler += "x".repeat(size);
        } catch {}
    }
}"""


def test_espina_in_one_click_to_the_digits_of_run(tab):
    tab.button("Run Espina, 1984").click()
    tab.shows(ESPINA_RESULTS[-1])
    expect(tab.page.locator("#paper")).to_contain_text(ESPINA_RESULTS[-1])
    paper = Path(tab.download("Save the paper")).read_text(encoding="utf-8").splitlines()
    transcript = cli("run", *ESPINA, "--input", ESPINA_ANSWERS).out
    assert (list(filter(None, paper)), results(paper)) == (["RUN", *transcript], ESPINA_RESULTS)
    expect(tab.page.get_by_role("cell", name="21298.76571")).to_be_in_viewport()
    expect(tab.page.locator("#plot circle")).to_have_count(5)
    expect(tab.page.locator("#plot polyline")).to_have_count(2)
    expect(tab.page.locator("#findings li")).to_have_count(0)
    expect(tab.button("Verify")).to_be_hidden()


def test_the_misprint_is_found_and_mended_on_a_page_that_passes_axe(tab):
    tab.unfold("#proof").button("Find Espina's misprint").click()
    expect(tab.page.locator("#summary")).to_contain_text("P8-70 IF J=I THEN 110")

    tab.page.evaluate((MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8"))
    found = tab.page.evaluate("axe.run()")
    assert found["passes"]
    serious = [v for v in found["violations"] if v["impact"] in ("serious", "critical")]
    assert [(v["id"], v["nodes"][0]["html"]) for v in serious] == []

    tab.button("Apply the mend").click()
    tab.holds(re.compile(r"^// Espina[\s\S]*N\n70 IF J=I THEN 110\n75"))
    tab.button("Verify").click()
    expect(tab.page.locator("#summary")).to_contain_text("agrees in all")
    tab.listing.press("1")
    expect(tab.page.locator("#summary")).to_be_hidden()


def test_a_search_shows_progress_and_can_be_cancelled(tab):
    tab.write("10 FOR I=1 TO 1000:S=S+1+1+1+1+1+1+1+1+1+1+1:NEXT I:PRT S")
    tab.unfold("#proof").printout.fill("HELLO")
    tab.button("Mend").click()
    expect(tab.page.get_by_role("progressbar", name="Verifying")).to_be_visible()
    tab.press("6*7[EXE]").shows("42")
    tab.button("Cancel").click()
    expect(tab.page.locator("#summary")).to_have_text("Cancelled.")


def test_the_manuals_editing_keys(tab):
    """Pages 12, 35 and 36."""
    tab.press("T=A$←←←[F1]⌫$").shows("T$=A$")
    tab.write("LIST #2\n10 INP N\n20 M=N↑2\n30 L=N↑0.5\n40 PRT M,L\n50 END")
    tab.press("[AC][MODE]1[F1]2").shows("READY P2: 01_3456789")
    expect(tab.page.get_by_role("img", name="Step counter 1646")).to_be_visible()
    tab.press("[F2]W20[EXE][F1]←→→35[EXE]").shows("30 L=N↑0.5")
    tab.holds(re.compile("30 L=N↑0.5\n35 M=N↑2"))
    expect(tab.page.locator("#annunciators .lit")).to_have_text(["WRT", "DEG"])

    tab.write("DEFM 20")
    expect(tab.page.get_by_role("img", name="Step counter 0080")).to_be_visible()
    lit_segments = tab.page.locator("#segments").get_attribute("d").count("M")
    assert lit_segments == 6 + 6 + 7 + 6


def test_characters_count_and_not_the_places_of_keys(tab):
    # A French keyboard's digits, AltGr with a key, and a character from a dead key.
    for key in [{"key": "2", "code": "Digit2", "shiftKey": True}, {"key": "a", "code": "KeyQ"}]:
        tab.page.locator("#typing").dispatch_event("keydown", key)
    tab.page.locator("#typing").dispatch_event(
        "keydown", {"key": "#", "ctrlKey": True, "altKey": True}
    )
    tab.page.evaluate("dispatchEvent(new Event('blur'))")  # It lets go of those keys.
    tab.shows("2A#").page.keyboard.press("Escape")
    tab.type("2").page.keyboard.insert_text("^")
    tab.type("10\n").shows("1024")


def test_a_game_sees_keys_go_down_and_up(tab):
    tab.write(
        '10 PRT "UP";\n20 IF KEY≠"A" THEN 20\n30 PRT " DOWN";\n40 IF KEY="A" THEN 40\n50 PRT " UP"'
    )
    tab.button("Run").click()
    tab.shows("UP").page.keyboard.down("a")
    tab.shows("UP DOWN").page.wait_for_timeout(400)
    tab.shows("UP DOWN").page.keyboard.up("a")
    tab.shows("UP DOWN UP")

    tab.button("Programs…").click()
    expect(tab.page.locator("#programs h3").first).to_have_text("Games")
    tab.page.locator("#programs [value=catch]").click()
    tab.button("Replace").click()
    expect(tab.display).to_contain_text("↑")
    tab.press("5")
    expect(tab.display).to_contain_text(re.compile("MISSED|CAUGHT"))


def test_an_endless_program_stops_at_once(tab):
    tab.write("10 MODE 7:WAIT 0\n20 A=A+1:PRT A:GOTO 20")
    tab.page.get_by_label("Full speed").check()
    for key, stop_signs in [("AC", 0), ("STOP", 1)]:
        tab.button("Run").click()
        expect(tab.display).to_contain_text(re.compile("[0-9]{4}"))
        tab.press(f"[{key}]6*7[EXE]").shows("42")
        expect(tab.page.locator("#annunciators .lit", has_text="STOP")).to_have_count(stop_signs)


def test_blocked_storage_gives_a_warning(visit):
    script = "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException() } })"
    tab = visit(script=script).type("10 prt 5\nrun\n").shows("5")
    expect(tab.page.get_by_role("alert")).to_contain_text("not being saved")


def test_full_storage_keeps_the_older_listing_until_there_is_room(visit):
    tab = visit().type("10 prt 4\nrun\n").shows("4")
    stored = (
        "Object.values(localStorage).flatMap((v) => (v[0] == '{' ? JSON.parse(v).listing : []))"
    )
    tab.page.evaluate(FILL_THE_STORAGE)
    tab.type("10 prt 5\nrun\n").shows("5")
    expect(tab.page.get_by_role("alert")).to_contain_text("not being saved")
    assert not tab.page.evaluate("dispatchEvent(new Event('beforeunload', { cancelable: true }))")
    assert tab.page.evaluate(stored) == ["10 PRT 4\n"]
    tab.page.evaluate("localStorage.removeItem('filler')")
    expect(tab.page.get_by_role("alert")).to_be_hidden()
    assert tab.page.evaluate(stored) == ["10 PRT 5\n"]
    tab.type("10 prt 6\nrun\n").shows("6")

    tab.page.evaluate(FILL_THE_STORAGE)
    tab.button("Run Espina, 1984").click()
    tab.button("Replace").click()
    expect(tab.page.locator("#stored .unsaved")).to_contain_text("10 PRT 6")


def test_a_link(tab, visit, site):
    tab.write("LIST #3\n10 PRT 33")
    tab.button("Copy link").click()
    expect(tab.message).to_have_text("The link is copied.")
    link = tab.page.evaluate("navigator.clipboard.readText()")

    stranger = visit(link, ready="READY P3").type("run\n").shows("33")
    stranger.write("10 PRT 1").button("Run").click()
    stranger.shows("1").page.get_by_label("Full speed").check()
    for choice, listing in [("Keep mine", "10 PRT 1"), ("Replace", "LIST #3\n10 PRT 33")]:
        stranger.page.goto(link)
        if choice == "Replace":  # A reload at the question asks it again.
            expect(stranger.button(choice)).to_be_visible()
            stranger.page.reload()
        stranger.button(choice).click()
        expect(stranger.holds(listing).page).to_have_url(site)
    expect(stranger.page.get_by_label("Full speed")).to_be_checked()
    for fragment, words in [(link[:-4], "damaged"), (f"{site}#p={'A' * 20_000}", "far more")]:
        stranger.page.goto(fragment)
        expect(stranger.message).to_contain_text(words)


def test_files_in_and_out(visit, site):
    tab = visit(site + "../factors/")
    tab.holds(re.compile('INP "NUMBER"'))
    for suffix in (".bas", ".702", ".bin", ".wav"):
        name = tab.download(suffix)
        assert cli("list", name).out == cli("list", "factors").out
    tab.button("Play as cassette").click()
    expect(tab.page.get_by_text("untried on hardware")).to_be_visible()
    tab.page.wait_for_function("() => document.querySelector('audio').duration > 10")
    tab.open(name)
    expect(tab.message).to_contain_text(f"fx702p convert {name}")

    cli("convert", write("a.bas", "10 PRT 77"), "a.bin")
    tab.open("a.bin")
    tab.holds("LIST # 0\n10 PRT 77\n")
    tab.page.get_by_text("Stored files", exact=True).click()
    assert cli("--memory", tab.download("Export memory"), stdin="RUN\n20 PRT 88").out == [" 77"]
    tab.open("memory.json")
    tab.button("Replace").click()
    tab.holds(re.compile("20 PRT 88"))

    tab.page.goto(site)  # Another site on the same host, in the same tab.
    tab.shows("READY P0").holds("")


def test_a_hostile_listing_is_only_text(tab):
    markup = "<img src=x onerror=alert(1)></textarea><script>alert(1)</script>"
    tab.page.on("dialog", lambda dialog: pytest.fail("a script ran"))
    payload = json.dumps({"name": markup, "text": f'10 PRT "{markup}"\n{markup}'})
    tab.page.evaluate(
        f"""() => {{
            const {{ name, text }} = {payload}, dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], name));
            dispatchEvent(new DragEvent("drop", {{ dataTransfer }}));
        }}"""
    )
    tab.button("Keep all the text").click()
    expect(tab.message).to_contain_text(markup)
    expect(tab.page.get_by_role("list", name="Findings")).to_contain_text("<img src=x")
    tab.write("10 PRT 1").unfold("#proof").printout.fill(markup)
    tab.button("Verify").click()
    expect(tab.page.get_by_role("cell", name=markup)).to_be_visible()
    expect(tab.page.locator("body img, body script")).to_have_count(0)
    policy = tab.page.locator("meta[http-equiv=Content-Security-Policy]").get_attribute("content")
    assert policy.startswith("default-src 'none'") and "unsafe-inline" not in policy


@pytest.mark.parametrize(("width", "height"), [(390, 664), (740, 360)])
def test_a_phone_held_either_way(visit, width, height):
    tab = visit(viewport={"width": width, "height": height}, **PHONE)
    for part in (tab.display, *map(tab.button, ("7", "0", "EXE"))):
        expect(part).to_be_in_viewport(ratio=1)
    tab.press("[F1]D81[EXE]", how="tap").shows("9")
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= width
    boxes = [key.bounding_box() for key in tab.page.locator("#keys button").all()]
    assert min(min(box["width"], box["height"]) for box in boxes) >= 40
    top = tab.display.bounding_box()["y"]
    assert max(box["y"] + box["height"] for box in boxes) - top <= height

    key = tab.button("7")
    key.scroll_into_view_if_needed()
    box, touch = key.bounding_box(), tab.page.context.new_cdp_session(tab.page)
    for kind, distance in [("touchStart", 0), ("touchMove", 30), ("touchMove", 60)]:
        point = {"x": box["x"] + 20, "y": box["y"] + 20 - distance}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        tab.page.wait_for_timeout(150)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    tab.press("5", how="tap").shows("5")

    if width < height:
        tab.button("Programs…").tap()
        tab.button("Catch the star").tap()
        expect(tab.page.locator("#toast")).to_contain_text("steer")
        tab.button("Run Espina, 1984").tap()
        expect(tab.page.get_by_role("cell", name="21298.76571")).to_be_in_viewport()
        expect(tab.page.get_by_role("img", name="A chart")).to_be_in_viewport(ratio=1)
        assert tab.page.locator("#toast").is_hidden()
    else:
        tab.write('10 PRT "UP";\n20 IF KEY≠"7" THEN 20\n30 PRT " DOWN"').button("Run").tap()
        box = tab.shows("UP").button("7").bounding_box()
        point = {"x": box["x"] + 20, "y": box["y"] + 20}
        touch.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [point]})
        tab.shows("UP DOWN")  # The finger has not been lifted.


def test_the_faceplate_shows_before_python_has_loaded(browser, site):
    page = browser.new_page()
    page.route("**/worker.js", lambda route: route.fulfill(body="", content_type="text/javascript"))
    page.goto(site)
    expect(page.locator("#keys button")).to_have_count(65)
    expect(page.get_by_role("progressbar", name="Loading Python")).to_be_visible()
    Tab(page).button("Undo").click()
    expect(page.locator("#message")).to_have_text("Undo works once Python has loaded.")
    page.close()


def test_a_page_opened_as_a_file_asks_for_a_server(browser, site, root):
    page = browser.new_page()
    page.goto((root / "me/calculator/index.html").as_uri())
    expect(page.get_by_role("alert")).to_contain_text("needs a web server")
    expect(page.get_by_text("Python is loading")).to_be_hidden()
    page.close()


def test_undo_and_redo_agree_with_the_keyboard(tab):
    lines = [f"{n}0 PRT {n}\n" for n in range(1, 5)]
    tab.listing.press_sequentially("".join(lines))
    for action, count in [
        (tab.button("Undo").click, 3),
        (partial(tab.listing.press, "Control+z"), 2),
        (tab.button("Redo").click, 3),
        (partial(tab.listing.press, "Control+Shift+z"), 4),
    ]:
        action()
        tab.holds("".join(lines[:count]))

    tab.write("10 IF A=1O THEN 10\n")
    expect(tab.page.get_by_role("list", name="Findings")).to_contain_text("0 for O")
    expect(tab.page.locator("#steps")).to_contain_text("11 of 1680 steps")


def test_tabs_keep_their_own_work_over_a_reload_and_a_closing(visit):
    """It starts from what release 1.1 left in a browser."""
    stored = (ROOT / "tests/promises/written-by-1.1/browser/not-in-memory.json").read_text("utf-8")
    script = f"""if (location.host && !localStorage.length)
        for (const [kind, items] of Object.entries({stored}))
            for (const [key, value] of Object.entries(items)) window[kind].setItem(key, value)"""
    old_listing = json.loads(stored)["sessionStorage"]["fx702p/listing"]
    tab = visit(script=script).type("a\n").shows("7")
    expect(tab.page.locator("#paper")).to_contain_text("AREA= 12.56637061")

    other = visit(beside=tab).write("// other\n20 PRT 2")
    other.button("Run").click()
    other.shows("2").type('save "two"\n')
    tab.page.reload()
    tab.shows("READY P0").type("a*2\n").shows("14")
    tab.holds(old_listing)

    other.page.evaluate("Worker.prototype.postMessage = () => {}")  # It is closed too soon.
    other.write("// last words").page.close()
    tab.page.close()
    again = visit(beside=tab)
    again.holds("// last words")
    again.page.get_by_text("Stored files", exact=True).click()
    entries = again.page.locator("#stored li")
    entries.filter(has_text="tape/TWO.bin").get_by_role("button", name="Delete").click()
    again.button("Delete it").click()
    entries.filter(has_text="(13 rows").get_by_role("button", name="Open").first.click()
    again.holds(old_listing)
    assert again.page.evaluate("localStorage.getItem('fx702p/tape/TWO.bin')") is None


def test_typing_goes_on_in_the_listing_after_any_click_that_starts_no_program(tab):
    listing = "10 PRT 0\nLIST #1\n"
    tab.write(listing).type("10 A")
    with tab.page.expect_download():
        tab.button(".bas").click()
    controls = [*map(tab.button, ("Undo", "Redo", "Copy link", "Tear off"))]
    controls += [tab.page.get_by_text(text, exact=True) for text in ("Full speed", "Variables")]
    for control in controls:
        control.click()
    expect(tab.listing).to_be_focused()
    tab.holds(listing + "10 A").type("=1").page.locator("h1").click()
    tab.type("2").button("Redo").press("Enter")
    tab.type("3").holds(listing + "10 A=123")

    tab.display.click()
    tab.button("Redo").click()
    tab.type("10 end\n").holds("10 END\nLIST #1\n10 A=123")
    expect(tab.message).to_contain_text("replaced P0-10")


def test_typing_that_overtakes_an_undo_is_merged_with_it(tab):
    tab.write("10 Z=4\n20 END").listing.press("ArrowUp")
    tab.listing.press("End")
    tab.type("+7").holds("10 Z=4+7\n20 END")
    # Both happen in one task, so Python cannot reply between them.
    tab.page.evaluate(
        """() => {
            document.getElementById("undo").click();
            document.execCommand("insertText", false, "+9");
        }"""
    )
    tab.holds("10 Z=4+9\n20 END").type("*2").holds("10 Z=4+9*2\n20 END")


def test_colour_completion_help_and_findings(tab):
    page, findings = tab.page, tab.page.get_by_role("list", name="Findings")
    box = page.locator("#listing").bounding_box()
    tab.write("").type("10 go")
    expect(page.get_by_role("option", name="GOTO")).to_be_visible()
    page.keyboard.press("Tab")
    expect(page.locator(".cm-line .statement")).to_have_text("GOTO")
    expect(page.locator("#help")).to_contain_text("the target may be calculated")
    tab.type(" 99")
    expect(page.locator("#steps")).to_contain_text("P0: 6 steps")
    expect(findings).to_be_hidden()
    tab.type("\n20 PR")
    expect(findings).to_contain_text("line 99")
    expect(page.locator(".cm-lintRange-error")).to_have_text("GOTO")
    expect(page.get_by_role("option", name="PRT")).to_be_visible()
    tab.type("\n").holds("10 GOTO 99\n20 PR\n")
    assert page.locator("#listing").bounding_box()["height"] == box["height"]


def test_a_paste_with_prose_offers_to_keep_just_the_listing(tab):
    post = "Here is a program that I wrote.\r\n10 PRT 1\r\nTell me what you think of it."
    tab.page.evaluate("(text) => navigator.clipboard.writeText(text)", post)
    tab.listing.press("ControlOrMeta+v")
    tab.button("Keep just the listing").click()
    tab.holds("10 PRT 1\n").type("20 END").holds("10 PRT 1\n20 END")


def test_the_debugger(tab):
    page = tab.write("10 PRT 0\nLIST #2\n1 A=4\n2 B=A:A=0\n3 C=B/A").unfold("#variables").page
    page.locator(".cm-gutterElement").nth(3).click()
    expect(page.locator(".breakpoint")).to_have_count(1)
    tab.button("Renumber").click()
    page.keyboard.press("Control+Enter")
    expect(page.locator(".stopped-row")).to_have_text("20 B=A:A=0")
    expect(page.get_by_role("combobox", name="The area")).to_have_value("2")
    tab.button("Step").click()
    expect(page.locator(".stopped")).to_have_text("A=0")
    expect(page.locator("#values")).to_contain_text("B = 4")
    tab.button("Continue").click()
    expect(tab.shows("ERR-3 IN P2-30").page.locator(".failed")).to_have_text("/")


def test_without_codemirror_the_plain_field_serves(visit):
    tab = visit(script="delete Document.prototype.adoptedStyleSheets")
    expect(tab.page.get_by_text("This is a plain field")).to_be_visible()
    tab.listing.press_sequentially("10 PRT 0\nLIST #1\n10 A=1/0")
    tab.listing.press("F9")
    tab.listing.press("Control+Enter")
    expect(tab.message).to_contain_text("break at P1-10")
    tab.button("Continue").click()
    tab.page.get_by_role("button", name="The run ended").click()
    tab.type("*")
    expect(tab.listing).to_have_value("10 PRT 0\nLIST #1\n10 A=1*0")


def test_by_keyboard_alone(visit):
    tab = visit()
    press = tab.page.keyboard.press
    tab.button("Programs…").press("Enter")
    for key in ("ArrowDown", "ArrowDown", "Escape", "Tab", "Tab", "Tab"):
        press(key)
    expect(tab.page.get_by_role("textbox", name="Type on the calculator")).to_be_focused()
    for key in ("ArrowDown", "ArrowDown", "ArrowRight", "Enter"):
        press(key)
    expect(tab.shows("B").button("B")).to_have_accessible_description("F1: LN, F2: THEN")
    tab.holds("")
    press("Tab")
    expect(tab.page.get_by_label("Full speed")).to_be_focused()

    for key in ("Shift+Tab", "ArrowUp", "Space"):
        press(key)
    expect(tab.shows("").page.get_by_role("switch", name="Power on")).not_to_be_checked()
    press("Space")
    tab.shows("READY P0")
