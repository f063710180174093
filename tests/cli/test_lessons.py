"""explain and analyze."""

import re

from support import Case


class Explain(Case):
    def lesson(self, *arguments):
        return " ".join(self.text("explain", *arguments).split())

    def assert_says(self, text, *phrases):
        for phrase in phrases:
            self.assertIn(phrase, text)

    def test_middle_square(self):
        self.assert_says(
            self.lesson("middle-square"),
            "3567² = 12[7234]89 → 7234",
            "a tail of 47",
            "4100 → 8100 → 6100 → 2100",
            "6,291 4 2100 → 4100 → 8100 → 6100 1,968 1 0000 1,360 4",
            "is 111, from seed 6239",
            "msws, under the quick battery. PASS",
        )
        self.assert_says(
            self.lesson("middle-square(digits=2)", "--seed", 24), "24² = 0[57]6", "tail of 0", "all 100 seeds"
        )

    def test_the_classic_generators(self):
        self.assert_says(self.lesson("lcg"), "1 8 11 10 5 12", "only 15 values")
        self.assertRegex(self.lesson("lcg(a=23,c=0,m=100)", "--seed", 31), r"23 0 none 0 20 31 13 99 77 71")
        self.assert_says(self.lesson("additive"), "So they pass", "does so 0 times", "x[n] = x[n−1] + x[n−5]")
        self.assert_says(
            self.lesson("as183"), "6,953,607,871,644, is 1/4", "They pass", "16555425264690", "FAIL at 16,384"
        )
        self.assert_says(self.lesson("logistic"), "in a cycle", "quick battery. FAIL")

    def test_each_claim_on_reuse_is_judged(self):
        for topic in ("reuse", "reuse(a=21,c=3,m=100)"):
            verdicts = re.findall(r"It (holds|does not hold) here", self.lesson(topic))
            self.assertEqual([verdict == "holds" for verdict in verdicts], [True, False, True, True, False, False])

    def test_p_values(self):
        text = self.lesson("p-values(runs=200)")
        one, any_test, any_look, own = map(int, re.findall(r"(\d+) [\d.]+%", text)[:4])
        self.assertTrue(2 <= one <= 22 < any_test < any_look and own <= 10, text)
        self.assertIn("FAIL at", text)

    def test_monte_carlo(self):
        self.assert_says(
            self.lesson("monte-carlo(additive(n=2),values=2^23)"), "5.26379", "FAIL inventory", "bootstrap"
        )

    def test_every_test_catches_its_example(self):
        for test in self.json("list", "tests")["tests"]:
            text = self.lesson(test["name"])
            self.assertRegex(text, f"A generator that it catches.*by the test {test['name']}:")
            self.assertNotIn("FAIL", text.partition("A sound one")[2])

    def test_mistakes(self):
        self.assertIn("middle-square", self.text("explain"))
        self.assertIn("did you mean 'logistic'", self.refusal("explain", "logistik"))
        self.assertIn("even number", self.refusal("explain", "middle-square(digits=3)"))
        self.assertIn("full period", self.refusal("explain", "reuse(a=3)"))
        self.assertIn(".html", self.refusal("explain", "lcg", "--report", "lesson.json"))


class Analyze(Case):
    def test_randu(self):
        record = self.json("analyze", "randu")
        self.assertEqual((record["period"], record["schrage"]["applies"]), (2**29, False))
        self.assertEqual([each["met"] for each in record["hull_dobell"]], [False, True, False])
        self.assertEqual([each["nu_squared"] for each in record["spectral"]][:5], [536936458, 118, 116, 116, 116])
        self.assertEqual(record["spectral"][1]["vector"], [9, -6, 1])

    def test_large_numbers_are_strings_and_period_says_which_way(self):
        self.assertEqual(self.json("analyze", "lcg(a=5,c=1,m=2^64)")["period"], str(2**64))
        self.assertEqual(self.json("analyze", "lfib19937")["period"], None)
        self.assertIn("divides a number of 6,021 digits", self.text("analyze", "lfib19937"))
        for spec in ("additive", "ranecu"):
            period = self.json("period", spec)
            self.assertEqual((period["period"], period["method"]), (self.json("analyze", spec)["period"], "theory"))
        self.assertIn("rngauge period", self.refusal("analyze", "sfc64"))
