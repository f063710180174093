"""rngauge entropy, on the inputs that people have."""

import json
import xml.etree.ElementTree as ElementTree

from support import Case, noise

NIBBLES = [byte % 16 for byte in noise(9000)]


class Entropy(Case):
    def write(self, name, content):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def test_the_same_samples_have_the_same_entropy_however_they_come(self):
        raw = self.json("entropy", self.write("raw.bin", bytes(NIBBLES)))
        self.assertEqual((raw["bits_per_sample"], raw["samples"], len(raw["estimates"])), (4, 9000, 17))
        wide = [2048 + 4 * each for each in NIBBLES]
        for words in (
            [self.write("lines.txt", "".join(f"{each}\n" for each in NIBBLES))],
            [self.write("table.csv", "v,raw\n" + "".join(f"3,{x}\n" for x in wide)), "--column=raw", "--bits=2..5"],
            [self.write("log.txt", "".join(f"12:00:01.250 adc={x}\n" for x in wide)), "--bits", "2..5"],
            [self.write("wide.bin", b"".join(x.to_bytes(2, "little") for x in wide)), "--format=u16", "--bits=2..5"],
            [self.write("signed.txt", "".join(f"{each - 8}\n" for each in NIBBLES)), "--range=-8..7"],
        ):
            self.assertEqual(self.json("entropy", *words)["min_entropy"], raw["min_entropy"], words)

    def test_wide_samples_are_shown_bit_by_bit(self):
        message = self.refusal("entropy", self.write("wide.txt", "".join(f"{4 * x - 32}\n" for x in NIBBLES)))
        self.assertIn("0.0 in bits 0 to 1, 1.0 in bits 2 to 5", message)
        self.assertIn("--bits 2..5", message)

    def test_a_claim_decides_the_exit_status_and_every_report(self):
        name = self.write("<b>.bin", bytes(NIBBLES))
        reports = [f"--report=r.{kind}" for kind in ("json", "xml", "html", "md", "txt")]
        for words, status, element in (
            (["--claim=2"], 0, None),
            (["--claim=3.9"], 1, "failure"),
            (["--claim=9"], 2, "error"),
        ):
            self.run_program("entropy", name, *words, *reports, status=status)
            self.assertEqual(json.loads((self.folder / "r.json").read_text())["verdict"] == "pass", status == 0)
            case = ElementTree.parse(self.folder / "r.xml").find(".//testcase")
            self.assertEqual([each.tag for each in case], [element] if element else [])
            page = (self.folder / "r.html").read_text()
            self.assertEqual(page.count("<svg"), 0 if status == 2 else 3)
            self.assertNotIn("<b>", page)

    def test_what_is_no_sample_is_refused(self):
        self.assertIn("these are reals", self.refusal("entropy", self.write("reals.txt", "0.25\n0.5\n0.125\n")))
        self.assertIn("these are deals", self.refusal("entropy", "deal(sfc64)"))
        self.assertIn("--format u8", self.refusal("entropy", self.write("letters.bin", bytes(88 + x for x in NIBBLES))))

    def test_a_failed_test_of_raw_noise_points_here(self):
        self.assertIn(
            "'rngauge entropy'", self.json("test", self.write("raw.bin", bytes(NIBBLES)), status=1)["remarks"][-1]
        )
        self.assertNotIn("entropy", self.text("test", "randu", status=1))
