"""The manual's examples print what it shows, its links lead somewhere, and its generated parts are current."""

import re

import pytest
from pytest import approx
from support import ROOT, python

import optiprop
from docs.examples import ExampleError, has_examples, with_output
from docs.generate import generated_files

PAGES = [ROOT / "README.md", ROOT / "benchmarks" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
NUMBER = re.compile(r"[+-]?\d[\d,]*(?:\.\d+)?")


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def assert_alike(shown, printed):
    """Another processor rounds otherwise, so its search ends a little elsewhere."""
    words = [re.sub("─+", "─", NUMBER.sub("#", text)).split() for text in (shown, printed)]
    numbers = [[float(own.replace(",", "")) for own in NUMBER.findall(text)] for text in (shown, printed)]
    assert words[0] == words[1], "run `make docs`"
    assert numbers[0] == approx(numbers[1], rel=0.02), "run `make docs`"


@pytest.mark.parametrize("page", [page for page in PAGES if has_examples(text_of(page))], ids=name_of)
def test_examples_print_what_the_page_shows(page, tmp_path):
    assert_alike(text_of(page), with_output(text_of(page), tmp_path))


@pytest.mark.parametrize(
    "page",
    [
        '```sh\noptiprop new\noptiprop evaluate rhine.yaml --set waterway.depth="5 m"\n```',
        "```sh\noptiprop new\noptiprop evaluate rhine.yaml --out a\n```\nOpen `a/skipper.html`.",
        "```python\nprint(2)\n```\n<!-- output -->\n```text\n3\n```",
        "```python\nprint(2)\n```\n```text\n2\n```",
    ],
)
def test_an_example_that_does_nothing_or_shows_something_else_is_caught(page, tmp_path):
    with pytest.raises((ExampleError, AssertionError)):
        assert_alike(page, with_output(page, tmp_path))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    for name, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)\s]+)\)", text_of(page))):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(target))
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_generated_parts_are_current():
    assert [path.name for path, text in generated_files().items() if text_of(path) != text] == [], "run `make docs`"


def test_the_api_reference_has_every_public_name():
    headings = set(re.findall(r"(?m)^### (\w+)$", text_of(ROOT / "docs" / "reference" / "api.md")))
    assert headings == {*optiprop.__all__, *optiprop.models.__all__} - {"models", "__version__"}


def test_the_site_builds_without_a_broken_link_and_is_searched_offline(browser, tmp_path):
    built = python("-m", "sphinx", "--quiet", "--fail-on-warning", ROOT / "docs", tmp_path)
    assert (built.returncode, built.stderr) == (0, "")
    page, requests = browser.new_context(offline=True).new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{(tmp_path / 'search.html').as_uri()}?q=MCR")
    page.locator("#search-results").get_by_role("link", name="Glossary").first.wait_for()
    assert all(url.startswith(("file:", "data:")) for url in requests)
