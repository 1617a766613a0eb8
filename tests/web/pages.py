"""Using the page in Chromium."""

import re
import shlex

from chromium import check_looks
from support import tsv, write


def expect(locator):
    from playwright.sync_api import expect  # which the README's install lacks

    expect.set_options(timeout=60_000)
    return expect(locator)


def visit(page, site, width=1280):
    page.set_viewport_size({"width": width, "height": 960})
    page.goto(f"{site.root}/?token={site.token}")
    assert "token" not in page.url


def settled(page):
    page.wait_for_selector("html:not(.waiting) #methods-section")


def ask(page, text):
    page.fill("#box", text)
    page.keyboard.press("Enter")


def listed(page, table="candidates"):
    return page.eval_on_selector_all(
        f"#{table} tbody tr", "all => all.map(row => row.dataset.gene)"
    )


def by_command(page, cli):
    arguments = shlex.split(page.text_content("#command"))[1:]
    return tsv(cli(*arguments, "--no-store", "-o", "-").out)


def at_both_widths(page, part="html"):
    """Also checks that nothing but the shown command names a flag."""
    assert not re.search(r"--[a-z]", page.inner_text("#bar") + page.inner_text("#answer"))
    for width in 390, 1280:
        page.set_viewport_size({"width": width, "height": 960})
        check_looks(page, part)


def answered(page, title):
    expect(page.locator("#answer h1")).to_have_text(title)
    settled(page)


def downloaded(page, selector):
    with page.expect_download() as download:
        page.click(selector)
    return download.value.path()


def drop(page, name, rows):
    files = page.evaluate_handle(
        """([name, text]) => {
            const files = new DataTransfer();
            files.items.add(new File([text], name));
            return files;
        }""",
        [name, write(name, rows).read_text()],
    )
    page.dispatch_event("body", "drop", {"dataTransfer": files})


def paste(page, text):
    page.focus("#box")
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", text);
            const event = new ClipboardEvent("paste", { clipboardData, cancelable: true });
            const box = document.getElementById("box");
            if (box.dispatchEvent(event)) box.value = text;
        }""",
        text,
    )
