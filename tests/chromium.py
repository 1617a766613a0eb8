"""Headless Chromium, which reaches nothing but loopback. Pictures go to BRW_SCREENSHOTS."""

import base64
import os
import re
import shutil
from pathlib import Path

# The first needs half as much processor time as the others.
PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser"]
OUTSIDE = re.compile(r"^(?!file:|http://127\.0\.0\.1:)")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def new_browser():
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, PROGRAMS)), None)
    assert chromium, "These tests need Chromium on PATH."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()


def new_page(browser):
    """It shares no storage with other pages."""
    page = browser.new_page(viewport={"width": 1280, "height": 960})
    page.problems, page.outside = [], []

    def refuse(call):
        page.outside.append(call.request.url)
        call.abort()

    page.route(OUTSIDE, refuse)
    page.on("console", lambda m: m.type in ("error", "warning") and page.problems.append(m.text))
    page.on("pageerror", lambda error: page.problems.append(error))
    page.on("dialog", lambda dialog: page.problems.append(dialog.message))
    yield page
    page.close()


def screenshot(page, name):
    if folder := os.environ.get("BRW_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / name)


def check_looks(page, part="html"):
    from axe_playwright_python.sync_playwright import Axe

    wider = "each => each.scrollWidth > each.clientWidth"
    assert not any(each.evaluate(wider) for each in page.locator("html, dialog").all())
    findings = Axe().run(page, part).response["violations"]
    assert [(each["id"], each["nodes"][0]["html"]) for each in findings] == []
    assert page.problems == page.outside == []


def drop(page, path):
    files = page.evaluate_handle(
        """([name, data]) => {
            const transfer = new DataTransfer();
            const bytes = Uint8Array.from(atob(data), (c) => c.charCodeAt(0));
            transfer.items.add(new File([bytes], name));
            return transfer;
        }""",
        [path.name, base64.b64encode(path.read_bytes()).decode()],
    )
    for event in ("dragenter", "drop"):
        page.dispatch_event("[data-testid=main]", event, {"dataTransfer": files})
