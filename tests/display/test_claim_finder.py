"""The table of all claims, in Chromium."""

import pandas as pd
from browsing import browser, visit  # noqa: F401

from dsgelib import display
from dsgelib.papers import survey

MARKUP = "<img src=x onerror='window.ran=1'> \"quoted\" &amp; it's"


def test_filters_and_download_agree_with_pandas(browser, tmp_path):  # noqa: F811
    card = survey.scorecard()
    card.loc[card.id == "BP-75", "statement"] = MARKUP
    file = tmp_path / "claims.html"
    file.write_text(f'<meta charset="utf-8">{display.claim_finder(card).html}', encoding="utf-8")
    with visit(browser, file.as_uri()) as page:
        shown = page.locator("tbody tr:visible")
        assert shown.count() == len(card)
        page.select_option("[name=paper]", "balance_of_payments")
        page.select_option("[name=standing]", "fragile")
        chosen = card[(card.paper == "balance_of_payments") & (card.standing == "fragile")]
        assert shown.count() == len(chosen) > 1
        with page.expect_download() as download:
            page.get_by_role("button", name="Download CSV").click()
        saved = pd.read_csv(download.value.path(), encoding="utf-8-sig")
        for column in ("id", "statement", "robustness", "decided_by"):
            assert saved[column].tolist() == chosen[column].tolist()

        page.fill("[name=words]", "QUOTED bp-75")
        assert MARKUP in shown.inner_text()
        assert page.evaluate("window.ran") is None and page.faults == []
