"""Fixtures for more than one part of the suite."""

import shutil

import pytest
from playwright.sync_api import Error, sync_playwright


@pytest.fixture
def browser_page():
    """A page in headless Chromium: the one on PATH, or else Playwright's own.

    It lasts for one test, because Playwright's event loop would get in the way of any later
    test that runs a notebook.
    """
    with sync_playwright() as playwright:
        on_path = shutil.which("chromium") or shutil.which("chromium-browser")
        try:
            browser = playwright.chromium.launch(executable_path=on_path)
        except Error as error:
            if on_path or "Executable doesn't exist" not in error.message:
                raise
            pytest.skip("no browser: install chromium, or run 'playwright install chromium'")
        yield browser.new_page(viewport={"width": 1280, "height": 900})
        browser.close()
