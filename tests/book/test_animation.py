import numpy as np
import pytest
from playwright.sync_api import expect

from cilib_book.animation import player


@pytest.mark.site
def test_the_reader_starts_stops_and_rewinds_it(browser):
    labels = np.repeat([0, -1, 1], 200)
    x = np.random.default_rng(0).random((600, 2))
    with browser.new_page() as page:
        page.clock.install(time=0)
        page.clock.pause_at(1000)
        page.set_content(player(x, labels, 1000, "Motion", "A caption."))
        status, button = page.locator("p span"), page.locator("button")

        def picture():
            return page.evaluate("document.querySelector('canvas').toDataURL()")

        first = picture()
        page.clock.run_for(1000)
        expect(status).to_have_text("step 1,000: ruin 0")

        button.click()
        page.clock.run_for(1000)
        button.click()
        page.clock.run_for(1000)
        expect(status).to_have_text("step 1,020: ruin 0")
        assert picture() != first

        page.locator("input").fill("595")
        button.click()
        page.clock.run_for(1000)
        expect(status).to_have_text("step 1,599: ruin 1")
        expect(button).to_have_text("Play")
        button.click()
        page.clock.run_for(50)
        expect(status).to_have_text("step 1,001: ruin 0")
