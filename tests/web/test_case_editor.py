"""The editor of a case and the view of a letter, in Chromium."""

import json
from pathlib import Path

import pytest
from chromium import screenshot
from pages import ask, at_both_widths, by_command, expect, listed, paste, settled, visit
from support import GENES, HOSTILE, SEEDS, tsv

pytestmark = pytest.mark.browser
LETTER = f"""Dear colleague \U0001f642 {HOSTILE},

Thank you for referring this boy, number 4711. He has microcephaly, short and broad
thumbs and seizures. Ataxia was not seen. There is possible hearing loss.

His mother has migraine.
"""


def chips(page):
    return page.locator("#terms-of-case .name").all_text_contents()


def ranked_with(page, words):
    expect(page.locator("#command")).to_contain_text(words)
    settled(page)


def test_from_a_pasted_letter_to_the_commands_ranking(page, serve, human_home, cli):
    visit(page, serve("human"))
    rankings = []

    def note(reply):
        if "page/answer" in reply.url and "brw-refusal" not in reply.headers:
            rankings.append(reply.url)

    page.on("response", note)
    paste(page, LETTER)
    expect(page.locator("#accept")).to_have_text("Rank with 4 present phenotypes")
    assert page.text_content("#letter-text") == LETTER
    marks = {
        look: "|".join(page.locator(f"#letter-text mark.{look}").all_text_contents())
        for look in ("present", "absent", "unused")
    }
    assert marks == {
        "present": "microcephaly|short and |broad\nthumbs|seizures",
        "absent": "Ataxia",
        "unused": "hearing loss|migraine",
    }
    assert (rankings, page.locator("img").count()) == ([], 0)
    screenshot(page, "letter.png")
    at_both_widths(page)

    page.check("[name='HP:0000365'][value=present]")
    page.check("[name='HP:0009778'][value=unused]")
    expect(page.locator("#letter-text mark.present", has_text="hearing loss")).to_have_count(1)
    page.click("#accept")
    settled(page)
    wanted = ["Microcephaly", "Broad thumb", "Seizure", "Absent: Ataxia", "Hearing impairment"]
    assert sorted(chips(page)) == sorted(wanted)

    page.click("#terms-of-case .name:text-is('Seizure')")
    page.wait_for_selector("[aria-label='Make it narrower']")
    screenshot(page, "case.png")
    at_both_widths(page)
    page.click("[aria-label='Make it narrower'] button:text-is('Status epilepticus')")
    ranked_with(page, "HP:0002133")
    page.fill("#genes-of-case", "ALB CREBBP, ep300\nZNF804B")
    page.click("#candidate-form button")
    ranked_with(page, "--candidates")
    terms = "HP:0000252, HP:0011304, HP:0002133, HP:0000365, no HP:0001251"
    flags = "--candidates", "ALB,CREBBP,EP300,ZNF804B", "--no-store", "-o", "-"
    by_hand = tsv(cli("find", terms, *flags).out)
    assert listed(page) == by_hand["gene"].tolist() and len(by_hand) == 4
    assert by_command(page, cli).equals(by_hand)

    before = chips(page), listed(page)
    page.reload()
    settled(page)
    assert (chips(page), listed(page)) == before
    kept = page.evaluate("JSON.stringify([localStorage, sessionStorage, history.state])")
    assert "4711" not in kept + page.content() and "?" not in page.url


def test_a_phenopacket_becomes_chips_that_can_be_changed(page, serve, clinic, cli):
    site = serve(clinic)
    visit(page, site)
    features = [{"type": {"id": f"HP:000000{n}"}, "excluded": n == 6} for n in (4, 5, 6)]
    Path("p.json").write_text(json.dumps({"phenotypicFeatures": features}))
    page.set_input_files("#picker", "p.json")
    settled(page)
    assert chips(page) == ["Limb ataxia", "Shaking", "Absent: Deafness"]
    assert page.locator("#files li").count() == 0

    page.click("#terms-of-case .name:has-text('Limb ataxia')")
    page.click("[aria-label='Make it broader'] button:text-is('Ataxia')")
    ranked_with(page, "HP:0000003, HP:0000005, no HP:0000006")
    page.click("#terms-of-case .name:has-text('Deafness')")
    page.click("text=Mark as present")
    page.click("[aria-label='Remove Shaking']")
    page.click("#terms-of-case .name:has-text('Ataxia')")
    page.click("text=Mark as absent")
    ranked_with(page, "'HP:0000006, no HP:0000003'")
    assert listed(page) == by_command(page, cli)["gene"][: len(listed(page))].tolist()
    assert GENES[20] in listed(page) and SEEDS[0] not in listed(page)[:8]

    page.click("[aria-label='Remove Deafness']")
    expect(page.locator("#answer")).to_contain_text("add a phenotype that is present")
    page.fill("#new-term", "shak")
    expect(page.locator("#term-suggestions li")).to_have_count(1)
    at_both_widths(page)
    page.keyboard.press("Enter")
    ranked_with(page, "'HP:0000005, no HP:0000003'")

    ask(page, "D:1")
    expect(page.locator("#case")).to_be_hidden()
    settled(page)
    page.go_back()
    ranked_with(page, "HP:0000005")
    page.click("#brand")
    expect(page.locator(".welcome")).to_be_visible()


def test_a_chosen_suggestion_and_typed_sentences_arrive_as_terms(page, serve, clinic):
    visit(page, serve(clinic))
    page.fill("#box", "limb at")
    page.click("#suggestions li:has-text('Limb ataxia')")
    settled(page)
    assert (chips(page), page.input_value("#box")) == (["Limb ataxia"], "")
    ask(page, "She has deafness but no ataxia.")
    page.click("#accept")
    ranked_with(page, "'HP:0000006, no HP:0000003'")
    ask(page, "marked shaking despite therapy")
    page.click("#trouble button:has-text('Look for phenotypes')")
    expect(page.locator("#letter-text mark")).to_have_text("shaking")
