import io
import re
from dataclasses import replace

import matplotlib.image
import numpy as np
import pytest

from fepost import reports
from fepost.reports.page import explorer


@pytest.fixture(scope="module")
def visit(chromium):
    """Opens a page, and fails the module if any page logs an error or asks for anything beyond itself."""
    context, faults = chromium.new_context(viewport={"width": 1280, "height": 1000}, offline=True), []

    def open_page(path):
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on(
            "request", lambda sent: sent.url.startswith(("data:", "blob:", path.as_uri())) or faults.append(sent.url)
        )
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert not faults


@pytest.fixture(scope="module")
def page(visit, demo_reports):
    page = visit(demo_reports / "report.html")
    page.wait_for_selector("#view[data-drawn]")
    return page


def column(page, name):
    index = page.eval_on_selector(f'#elements th[data-name="{name}"]', "heading => heading.cellIndex")
    return page.locator(f"#elements tbody td:nth-child({index + 1})").all_text_contents()


def test_the_verdict_comes_first_and_the_basis_is_given(page, demo):
    assert page.locator("main > *").first.get_attribute("id") == "verdict"
    assert f"{demo.summary['hclpf']:.3f}" in page.inner_text("#verdict .figure")
    basis = page.text_content("#basis")
    assert all(digest in basis for digest in demo.summary["inputs"].values())
    assert all(value["name"] in basis for value in demo.summary["unverified"])
    assert "Punching" in basis


def test_each_group_has_the_sheet_of_its_weakest_element(page, demo):
    weakest = demo.elements.loc[demo.elements.groupby("group")["hclpf"].idxmin()]
    titles = {f"{row.kind.capitalize()} {row.element} of group “{row.group}”" for row in weakest.itertuples()}
    assert set(page.locator(".sheet summary h3").all_text_contents()) == titles
    assert page.eval_on_selector_all("img", "all => all.length > 10 && all.every(image => image.naturalWidth > 0)")


def test_the_model_is_drawn_and_answers_the_pointer(page, demo):
    picture = matplotlib.image.imread(io.BytesIO(page.locator("#view").screenshot()))[..., :3]
    middle = picture[:, picture.shape[1] // 4 : -picture.shape[1] // 4]
    coloured = np.ptp(middle, axis=2) > 0.15
    assert coloured.mean() > 0.1

    def shown():
        return dict(zip(*(page.locator(f"#details {tag}").all_text_contents() for tag in ("dt", "dd")), strict=True))

    before, box = shown(), page.locator("#view").bounding_box()
    down, across = np.argwhere(coloured)[coloured.sum() // 2].tolist()
    page.mouse.move(box["x"] + picture.shape[1] // 4 + across, box["y"] + down, steps=3)
    page.wait_for_function("first => document.querySelector('#details dd').textContent != first", arg=before["Element"])
    row = demo.elements.set_index("element").loc[shown()["Element"]]
    assert (shown()["Group"], float(shown()["HCLPF, g"])) == (row["group"], pytest.approx(row["hclpf"], abs=5e-4))


def test_paper_gets_the_model_and_every_sheet(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("details:not([open])").count() == 0
    pixels = "still.getContext('2d').getImageData(0, 0, still.width, still.height).data"
    assert page.eval_on_selector("#still", f"still => new Set({pixels}).size") > 20


def test_the_table_filters_and_sorts(page, demo):
    assert column(page, "element") == demo.elements["element"][:25].tolist()
    page.fill("#filter", "BRACES")
    assert sorted(column(page, "element")) == ["275", "276"]
    page.fill("#filter", "")
    for _ in range(2):
        page.click('#elements th[data-name="hclpf"]')
    assert float(column(page, "hclpf")[0]) == pytest.approx(demo.elements["hclpf"].max(), abs=5e-4)
    page.click("#more")
    assert len(column(page, "element")) == 225


def test_names_stay_text(visit, hostile_reports, hostile_names):
    page = visit(hostile_reports / "report.html")
    assert page.text_content("h1") == hostile_names["title"]
    assert column(page, "element") == [hostile_names["element"], "2", "3"]
    assert column(page, "group") == [hostile_names["group"], hostile_names["other group"], ""]
    assert hostile_names["case"] in page.text_content("#sheets")
    assert page.evaluate("window.hacked") is None
    assert page.eval_on_selector_all("img", "all => all.every(image => image.naturalWidth > 0)")
    page.select_option("#status", label="not-assessed")
    assert column(page, "element") == ["3"]


def test_only_a_confirmed_element_gets_a_safe_colour(hostile):
    statuses = ["confirmed", "not-confirmed", "fails-without-earthquake", "incomplete", "not-assessed"]
    rows = hostile.elements.iloc[[0] * 5].assign(hclpf=9.0, status=statuses)
    bands = explorer._bands(0.17, reports.Wording())
    labels = [bands[band]["label"] for band in explorer._band_of(rows, 0.17)]
    assert labels == ["> 0.51 g", "not-confirmed", "not-confirmed", "incomplete", "not-assessed"]


def test_the_page_lists_where_the_margins_disagree(hostile, tmp_path):
    checks = hostile.checks.assign(fs_load=[0.875, 1.5], fs_ratio=[2.125, 1.625])
    reports.write(replace(hostile, checks=checks, _sheet=None), tmp_path, ["html"])
    section = (tmp_path / "report.html").read_text("utf-8").split('id="margins"')[1].split("</section>")[0]
    assert "2.125" in section
    assert "1.625" not in section
    assert "changes no element" in section
    assert "would differ" not in section


def test_with_one_margin_nothing_is_said_of_two(hostile, tmp_path):
    reports.write(
        replace(hostile, checks=hostile.checks.assign(fs_ratio=float("nan")), _sheet=None), tmp_path, ["html"]
    )
    assert not re.search("(?i)two margins", (tmp_path / "report.html").read_text("utf-8"))


def test_the_paper_is_cited_in_one_way(demo_reports):
    assert set(re.findall(r"Henzerskyi et al\. \S+", (demo_reports / "report.html").read_text("utf-8"))) == {
        "Henzerskyi et al. 2023"
    }
