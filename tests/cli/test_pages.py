"""The HTML pages, in headless Chromium."""

import os
import re
import shutil
import unittest

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from support import Case

FLAGS = (
    "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
)


def luminance(colour):
    channels = [int(each) / 255 for each in re.findall(r"\d+", colour)[:3]]
    linear = [each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@unittest.skipUnless(shutil.which("chromium") and shutil.which("chromedriver"), "Chromium is not installed")
class Pages(Case):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or ""
        for flag in FLAGS.split() + (["no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument("--" + flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        service = Service(shutil.which("chromedriver") or "chromedriver", log_path=os.devnull)
        cls.browser = webdriver.Chrome(service=service, options=options)
        cls.addClassCleanup(cls.browser.quit)

    def show(self, *arguments, status=0, width=1200, scheme="light", media="screen"):
        self.output(*arguments, "--report", "page.html", status=status)
        self.assertLess((self.folder / "page.html").stat().st_size, 2_000_000)
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media, "features": features})
        self.browser.get((self.folder / "page.html").as_uri())
        self.assertEqual(self.script("performance.getEntriesByType('resource').length"), 0)
        self.assertEqual(self.browser.get_log("browser"), [])

    def script(self, expression):
        return self.browser.execute_script("return " + expression)

    def texts(self, selector):
        return [each.text for each in self.browser.find_elements(By.CSS_SELECTOR, selector)]

    def columns(self):
        """How many different columns the cloud's points stand in, to within 4 thousandths."""
        path = self.browser.find_element(By.CSS_SELECTOR, ".cloud .dots").get_attribute("d")
        places = sorted({int(x) for x in re.findall(r"M(\d+)", path)})
        return len({x // 4 for x in places})

    def test_a_page_opens_with_the_plot_of_its_flaw_in_the_users_values(self):
        self.show("test", "modulo(draw(chacha8,lo=0,hi=7),n=6)", "--values", 6000, status=1)
        self.assertEqual(self.texts("figure h3")[0], "How often each value came up")
        self.assertLessEqual(set("012345"), set(self.texts(".opening svg text")))
        rolls = self.text("generate", "draw(chacha8,lo=1,hi=6)", "--values", 3000).split()
        (self.folder / "rolls.txt").write_text("\n".join(rolls[:2000] + ["6", "6", "6", "2"] * 50 + rolls[2000:]))
        self.show("test", "rolls.txt", "--test", "drift", status=1)
        self.assertEqual(self.texts("figure h3")[0], "Along the input")
        self.assertIn("share of 6", self.texts(".opening figcaption")[0])

    def test_a_report_opens_with_its_verdict_and_has_every_plot(self):
        self.show("test", "randu", "--values", 1024, status=1)
        self.assertRegex(self.texts("body")[0], r"^FAIL randu, seed 1\n.*one of 15 planes")
        titles = [
            "Histogram",
            "Correlogram",
            "Empirical distribution",
            "Distance from the ideal",
            "Pairs",
            "Bits",
        ]
        self.assertEqual(self.texts("figure h3"), ["Triples", "Evidence against the amount of data", *titles])
        self.assertEqual(self.script("document.querySelector('img').naturalWidth"), 256)
        self.assertGreater(self.script("document.querySelectorAll('td svg').length"), 20)

    def test_the_triples_open_on_their_planes_and_can_be_turned(self):
        self.show("test", "randu", status=1)
        self.assertLessEqual(self.columns(), 15)
        cloud = self.browser.find_element(By.CSS_SELECTOR, ".cloud")
        for turn in (
            ActionChains(self.browser).drag_and_drop_by_offset(cloud, 40, 10).perform,
            lambda: cloud.send_keys(Keys.LEFT * 5),
        ):
            turn()
            self.assertGreater(self.columns(), 100)
            self.browser.find_element(By.CSS_SELECTOR, "figure button").click()
            self.assertLessEqual(self.columns(), 30)

    def test_a_comparison_sets_its_plots_side_by_side_on_the_same_scales(self):
        data = self.generated("die.txt", "draw(sfc64)", 3000)
        self.show("compare", "minstd", "middle-square", data, "--values", 20000)
        self.assertIn("The planes, close up", self.texts("h2"))
        for group in self.browser.find_elements(By.CSS_SELECTOR, ".side-by-side")[:6]:
            pictures = group.find_elements(By.TAG_NAME, "svg")
            self.assertEqual(len(pictures), 3)
            self.assertEqual(len({(each.location["y"], each.text) for each in pictures}), 1)

    def test_a_phone_dark_mode_and_print(self):
        for scheme, media, is_dark in [("light", "screen", False), ("dark", "screen", True), ("dark", "print", False)]:
            self.show("compare", "randu", "sfc64", "--values", 2000, width=360, scheme=scheme, media=media)
            if media == "screen":
                self.assertLessEqual(self.script("document.documentElement.scrollWidth"), 360)
            paper = luminance(self.script("getComputedStyle(document.body).backgroundColor"))
            self.assertEqual(paper < 0.1, is_dark)
            for selector in ("p", "small", "b.pass", "b.fail"):
                ink = luminance(self.script(f"getComputedStyle(document.querySelector('{selector}')).color"))
                self.assertGreater((max(ink, paper) + 0.05) / (min(ink, paper) + 0.05), 4.5, selector)

    def test_a_name_stays_text(self):
        name = self.generated('<img src=x onerror="alert(1)">&.txt', "sfc64", 100).name
        self.show("test", name)
        self.assertEqual(self.texts("h1"), ["PASS " + name])
        self.assertEqual(self.script("document.images.length"), 1)

    def test_many_sources_or_results_still_fit(self):
        self.show("compare", *["sfc64"] * 60, "--battery", "classic", "--values", 5000)
        self.assertEqual(len(self.texts("body > ul > li")), 60)
        self.show("test", "sfc64", "--battery", "classic", "--values", 1000, "--replicas", 400)
        self.assertIn("would not fit", self.texts("body > p")[-1])

    def test_typing_a_seed_redraws_its_orbit(self):
        self.show("explain", "middle-square", width=360)
        self.assertEqual(self.texts("mark")[0], "7234")
        self.assertLessEqual(self.script("document.documentElement.scrollWidth"), 360)
        field = self.browser.find_element(By.ID, "seed")
        for seed, summary, last in [
            ("6239", "tail of 107, and then a cycle of 4", "2100"),
            ("3792", "tail of 0", "3792"),
        ]:
            field.clear()
            field.send_keys(seed)
            self.assertIn(summary, self.texts("#orbit-summary")[0])
            self.assertIn(last, self.texts("#orbit text")[-4:])
        field.send_keys("x")
        self.assertIn("Type a whole number", self.texts("#orbit-summary")[0])
