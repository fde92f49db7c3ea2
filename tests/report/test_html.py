import re

import pytest

from tests.support.books import TINY, invoke, solved, template, write_xlsx
from tests.support.browser import chromium, evaluate

NAME = "<b>&</script><img src=x>$title"
STUDY = {
    "Plants": [["Name", "Latitude", "Longitude"], [NAME, 48.85, 2.35]],
    "Customers": "Name | Latitude | Longitude ;; Ann | 45.76 | 4.84 ;; Bob | 52.52 | 13.4",
    "Demand": "Customer | Product | Period | Demand ;; Ann | Tea | May | 1 ;; Ann | Jam | May | 20 ;; "
    "Ann | Tea | June | 300 ;; Bob | Jam | June | 4000",
    "Lanes": [["From", "To", "Unit cost"], [NAME, "Ann", "(1, 2, 5)"], [NAME, "Bob", 1]],
}
HOVER = """const canvas = document.querySelector("canvas"), box = canvas.getBoundingClientRect();
    const fire = (Kind, type, place, more) => {
        const [x, y] = networkMap.pointOf(place).map((value) => value * canvas.clientWidth / networkMap.width);
        canvas.dispatchEvent(new Kind(type, { clientX: box.left + x, clientY: box.top + y, ...more }));
    };
    const tipAt = (place) => (fire(PointerEvent, "pointermove", place), document.getElementById("tip").textContent);"""


@pytest.fixture
def page(tmp_path):
    solved(STUDY).write(tmp_path / "plan.html")
    return tmp_path / "plan.html"


def test_the_file_has_the_figures_and_asks_for_nothing_else(page):
    text = page.read_text(encoding="utf-8")
    # 321 units at 1, 2 or 5, and 4,000 at 1.
    assert all(words in text for words in ("Lowest 4,321", "Most likely 4,642", "Highest 5,605", "4,802.5"))
    assert "default-src 'none'" in text and not re.search(r"https?:|<img|url\(|@import", text)


def test_names_stay_text_and_tooltips_follow_the_filters(page):
    script = f"""{HOVER}
        const flows = () => [...document.querySelectorAll("#tables section:last-child tbody tr")].length;
        const pick = (id, at) => {{
            const list = document.getElementById(id); list.selectedIndex = at; list.dispatchEvent(new Event("change"));
            return [tipAt(1), flows()];
        }};
        return {{
            steps: [[tipAt(1), flows()], pick("product", 1), pick("period", 2)],
            cell: document.querySelector("#tables section:last-child td").textContent,
            marked_up: document.querySelectorAll("b, img").length,
            requests: performance.getEntriesByType("resource").length,
        }};"""
    steps = [[f"Ann (Customer)\nGets {amount} from {NAME}", rows] for amount, rows in ((321, 4), (301, 2), (300, 1))]
    assert evaluate(page, script) == {"steps": steps, "cell": NAME, "marked_up": 0, "requests": 0}


def test_the_map_zooms_about_the_pointer_and_has_land_under_the_places(page):
    script = f"""{HOVER}
        const apart = () => networkMap.pointOf(2)[0] - networkMap.pointOf(1)[0];
        const before = [apart(), networkMap.pointOf(1)];
        const on_land = networkMap.places.point.map(([x, y]) => new OffscreenCanvas(1, 1).getContext("2d")
            .isPointInPath(networkMap.outlines.land, x, y));
        fire(WheelEvent, "wheel", 1, {{ deltaY: -1 }});
        return [on_land, apart() / before[0], networkMap.pointOf(1)[0] - before[1][0]];"""
    assert evaluate(page, script) == [[True] * 3, pytest.approx(1.25), pytest.approx(0, abs=1)]


def test_a_greenfield_report_prints_on_a_few_pages(tmp_path):
    page, printed = tmp_path / "sites.html", tmp_path / "sites.pdf"
    assert invoke("greenfield", template("customer-towns"), "--sites", 2, "-o", tmp_path, "--html", page)[0] == 0
    chromium(page, f"--print-to-pdf={printed}")
    content = printed.read_bytes()
    assert 2 <= len(re.findall(rb"/Type /Page\b", content)) <= 5 and b"/Image" in content


def test_a_failure_takes_the_place_of_an_older_report_but_makes_no_new_one(tmp_path):
    page, good = tmp_path / "plan.html", write_xlsx(tmp_path / "good.xlsx", TINY)
    bad = write_xlsx(tmp_path / "bad.xlsx", TINY | {"Customers": "Name | Demand ;; Ann | 999 ;; Bob | 1"})
    assert invoke("solve", bad, "--html", page)[0] == 3 and not page.exists()
    assert invoke("solve", good, "--html", page)[0] == 0 and "proven best" in page.read_text(encoding="utf-8")
    assert invoke("solve", bad, "--html", page)[0] == 3 and "No plan can" in page.read_text(encoding="utf-8")
