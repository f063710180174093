"""Files that a careless reader would give the wrong verdict."""

import base64
import hashlib
import json
import random
import re
import shlex
import subprocess
import uuid

from support import PROGRAM, Case

DECK = [rank + suit for suit in "shdc" for rank in "A23456789TJQK"]


class Sound(random.Random):
    """Python's methods on SHAKE, since the Mersenne Twister is not sound."""

    count = 0

    def getrandbits(self, k):
        self.count += 1
        return int.from_bytes(hashlib.shake_128(b"%d" % self.count).digest(k // 8 + 1), "big") % (1 << k)

    def random(self):
        return self.getrandbits(53) / 2**53


class Wording(Case):
    def test_a_stuck_bit_is_not_called_a_correlation(self):
        data = bytes(byte & 127 for byte in hashlib.shake_128(b"1").digest(2**17))
        (self.folder / "words.bin").write_bytes(data)
        results = self.json("test", "words.bin", "--keep-going", status=1)["results"]
        findings = {each["test"]: each["finding"] for each in results if each["verdict"] == "fail"}
        self.assertIn("their mean is away from it", findings["autocorrelation"])
        self.assertRegex(findings["linear-complexity"], "is stuck at 0.*endangers masks")
        self.assertNotIn("their mean is away", self.text("test", "words.bin", "--keep-going", status=1))

    def test_the_median_of_a_normal_is_zero(self):
        self.assertIn("a value of 0 or less", " ".join(self.text("test", "polar(sfc64)", "--values", 1000).split()))


class Doubts(Case):
    def setUp(self):
        super().setUp()
        self.sound = Sound()

    def write(self, count, line, head=""):
        (self.folder / "in.txt").write_text(head + "".join(f"{line(n)}\n" for n in range(count)))
        return "in.txt"

    def verdicts_offered(self, *arguments):
        commands = re.findall(r"^ +rngauge (.*)", self.refusal("test", *arguments), re.M)
        runs = [[PROGRAM, *shlex.split(command)] for command in commands]
        return [subprocess.run(run, cwd=self.folder, capture_output=True, check=False).returncode for run in runs]

    def die(self):
        return self.sound.randint(1, 6)

    def test_a_loaded_coin_beside_a_sound_number(self):
        path = self.write(600, lambda _: f"{'HHHT'[self.sound.randrange(4)]},{self.die()}", "flip,seat\n")
        self.assertEqual(self.verdicts_offered(path), [1, 0])

    def test_labels_that_take_turns_are_left_out(self):
        path = self.write(600, lambda n: f"{['ann', 'bob', 'cy'][n % 3]},{self.die()}", "player,roll\n")
        self.assertEqual(self.json("test", path)["source"]["columns"], ["roll"])

    def test_a_counter_that_is_named_as_the_value(self):
        path = self.write(600, lambda n: f"{self.die()},{n}", "seat,value\n")
        self.assertIn("column 'value'", self.refusal("test", path))
        path = self.write(600, lambda n: json.dumps({"seat": self.die(), "value": n}))
        self.assertIn("--column value", self.refusal("test", path))

    def test_a_short_list_beside_a_long_one(self):
        record = {"padding": [self.die() for _ in range(900)], "rolls": [6] * 200}
        self.assertIn("--column rolls", self.refusal("test", self.write(1, lambda _: json.dumps(record))))

    def test_a_card_that_is_never_dealt(self):
        cards = [card for card in DECK if card != "Qd"]
        path = self.write(800, lambda _: " ".join(self.sound.sample(cards, 5)))
        self.assertIn("Q♦ was never drawn", self.text("test", path, status=1))

    def test_a_word_for_a_missing_value_is_pointed_out(self):
        path = self.write(900, lambda n: "NA" if n % 30 == 7 else self.sound.choice(["heads", "tails"]))
        self.assertIn("NA was read as a symbol", self.text("test", path, status=1))

    def test_sums_of_dice_are_pointed_to_a_distribution(self):
        path = self.write(2000, lambda _: str(self.die() + self.die()))
        self.assertIn("with --distribution", self.json("test", path, "--range", "2..12", status=1)["remarks"][-1])

    def test_a_file_that_is_short_for_its_battery_is_told_its_size(self):
        run = ("test", self.write(600, lambda _: str(self.die())), "--battery", "quick")
        self.assertIn("with --values 600", self.json(*run, status=3)["remarks"][-1])
        self.assertEqual(self.json(*run, "--values", 600)["verdict"], "pass")

    def test_reals_with_very_many_digits(self):
        record = self.json("test", self.write(500, lambda _: f"{self.sound.random():.40f}"))
        self.assertTrue(record["source"]["is_real"])

    def test_a_log_in_colour(self):
        path = self.write(300, lambda n: f"\x1b[0;32mI ({10 * n}) rng: {self.die()}\x1b[0m")
        self.assertEqual(self.json("test", path)["source"]["range"], {"min": "1", "max": "6"})

    def test_numbers_that_play_different_parts(self):
        for line, doubt in [
            (lambda n: f"Player {self.sound.randint(1, 4)} rolled {self.die()}", "words stand between"),
            (lambda n: "{0} 0x{0:02x}".format(self.sound.randrange(256)), "one number in two ways"),
            (lambda n: f"{n % 6 + 1} {self.die()}", "starts again"),
        ]:
            with self.subTest(doubt):
                self.assertIn(doubt, self.refusal("test", self.write(300, line)))

    def test_hex_after_a_date_with_its_weekday(self):
        path = self.write(
            300, lambda n: f"Tue, 03 Mar 2020 10:{n // 60:02}:{n % 60:02} GMT {self.sound.getrandbits(32):08x}"
        )
        self.assertEqual(self.json("test", path)["values_tested"], 300)

    def test_tallies_in_few_cells(self):
        for text in [
            "H,T\n5600,4400",
            "0,1\n5600,4400",
            "1: 5,600\n2: 4,400",
            "1    5600\n2    4400\nName: count, dtype: int64",
        ]:
            with self.subTest(text):
                found = self.text("test", self.write(1, lambda _, text=text: text), "--kind", "tally", status=1)
                self.assertIn("5,600 times in 10,000", found)

    def test_a_rare_value_has_its_cell_before_it_comes(self):
        # SciPy: 1,000 draws of poisson(3) hold a 16 or more with a chance of 1.2e-4, and a 30 with 4e-17.
        counts = [50, 149, 224, 224, 168, 101, 50, 22, 8, 3]
        for rare, status in [(16, 0), (30, 1)]:
            path = self.write(10, lambda n: f"{n},{counts[n]}", f"{rare},1\n")
            self.text("test", path, "--kind", "tally", "--distribution", "poisson(mean=3)", status=status)

    def test_a_lottery_with_a_bonus_ball(self):
        def row(_):
            return ",".join(map(str, [*sorted(self.sound.sample(range(1, 70), 5)), self.sound.randint(1, 20)]))

        self.assertEqual(self.verdicts_offered(self.write(900, row))[0], 0)
        self.assertEqual(self.verdicts_offered("in.txt", "--kind", "draw", "--range", "1..69")[0], 0)

    def test_shuffles_in_one_cell(self):
        for items in ["ABCDEFGH", DECK]:
            path = self.write(300, lambda _, items=items: "".join(self.sound.sample(items, len(items))))
            self.assertEqual(self.json("test", path)["source"]["kind"], "shuffle")

    def test_shuffles_that_cannot_be_read_as_they_stand(self):
        path = self.write(40, lambda _: "\n".join(self.sound.sample(DECK, 52)))
        self.assertIn("xargs -n 52", self.refusal("test", path))
        path = self.write(40, lambda _: " ".join(self.sound.sample([*DECK, "JK", "JK"], 54)))
        self.assertIn("a name of its own", self.refusal("test", path))

    def test_tokens_with_parts_that_are_not_random(self):
        def packed(order):
            token = uuid.UUID(int=self.sound.getrandbits(128), version=4)
            return base64.urlsafe_b64encode(getattr(token, order)).decode().rstrip("=")

        for line, bits in [
            (lambda _: packed("bytes"), 122),
            (lambda _: packed("bytes_le"), 122),
            (lambda _: f"{self.sound.choice(['sk', 'pk'])}_live_{self.sound.getrandbits(96):024x}", 96),
        ]:
            self.assertIn(f"{bits} random bits", self.json("test", self.write(2000, line))["source"]["records"])

    def test_streams_that_stopped_early_are_no_baseline(self):
        files = [self.generated(name, "chacha8", 3000) for name in ("a.txt", "b.txt")]
        self.text("test", *files, "--parallel", "--report", "base.json", status=1)
        self.assertIn("--keep-going", self.refusal("test", *files, "--parallel", "--baseline", "base.json"))

    def test_streams_of_reals_with_different_digits(self):
        for name, digits in [("a.txt", 2), ("b.txt", 2), ("c.txt", 9)]:
            (self.folder / name).write_text("".join(f"{self.sound.random():.{digits}f}\n" for _ in range(20000)))
        command = ["test", "c.txt", "a.txt", "b.txt", "--parallel"]
        self.assertIn("--distribution uniform", self.refusal(*command))
        self.text(*command, "--distribution", "uniform")
