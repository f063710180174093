"""The Python package, from the build folder."""

import collections
import fractions
import hashlib
import io
import itertools
import os
import pickle
import random
import signal
import sys
import threading
import time

import numpy
from support import BUILD, Case

sys.path.insert(0, str(BUILD / "python"))
import rngauge  # noqa: E402


def sound(seed=1):
    return numpy.random.default_rng(seed)


class Sources(Case):
    def test_a_bit_generator_gives_its_own_words(self):
        (self.folder / "words.bin").write_bytes(numpy.random.PCG64(1).random_raw(5000).tobytes())
        expected = self.json("test", "words.bin", "--format", "u64")["fingerprint"]
        for source in (sound(), numpy.random.PCG64(1), numpy.random.PCG64(1).random_raw(5000)):
            report = rngauge.test(source, values=5000)
            self.assertEqual((report.passed, report.fingerprint), (True, expected))

    def test_a_data_frame_keeps_its_header(self):
        rolls = sound().integers(1, 7, 500)

        class Frame:
            columns = ("other", "roll")

            def to_csv(self, **_):
                return "other,roll\n" + "".join(f"{7 - roll},{roll}\n" for roll in rolls)

        self.assertEqual(rngauge.test(Frame(), column="roll").fingerprint, rngauge.test(rolls).fingerprint)

    def test_the_twisters_fail(self):
        random.seed(2)
        numpy.random.seed(2)
        for source in (random.Random(1), numpy.random.RandomState(1), "mt19937", random, numpy.random):
            self.assertIn("19937", rngauge.test(source).reason)

    def test_a_subclass_is_tested_and_not_its_base(self):
        class Stuck(random.Random):
            def random(self):
                return int(super().random() * 5) / 8

        self.assertLess(rngauge.test(Stuck(1), tests="ks").results[0]["log10_p"], -100)

    def test_the_same_rolls_have_the_same_results_however_they_come(self):
        rolls = sound().choice(range(1, 7), 3000, p=[0.15] * 5 + [0.25])
        (self.folder / "rolls.txt").write_text("".join(f"{roll}\n" for roll in rolls))
        expected = self.json("test", "rolls.txt", "--range", "1..6", status=1)
        for source in (
            rolls,
            rolls.astype(">u2"),
            numpy.repeat(rolls, 2)[::2],
            list(rolls),
            iter(rolls.tolist()),
            self.folder / "rolls.txt",
            (self.folder / "rolls.txt").read_bytes(),
            (self.folder / "rolls.txt").read_text().splitlines(keepends=True),
            io.StringIO((self.folder / "rolls.txt").read_text()),
            io.BytesIO((self.folder / "rolls.txt").read_bytes()),
            numpy.ma.masked_equal(rolls, 0),
        ):
            report = rngauge.test(source, range=(1, 6))
            self.assertEqual((report.reason, report.results), (expected["reason"], expected["results"]))
            self.assertFalse(report)
        self.assertIn("6 came up", rngauge.test(collections.Counter(rolls.tolist())).reason)

    def test_every_value_of_a_deep_array_is_read(self):
        reals = sound().random(3000)
        self.assertEqual(rngauge.test(reals.reshape(30, 10, 10)).fingerprint, rngauge.test(reals).fingerprint)

    def test_an_iterator_may_have_an_end_or_none(self):
        def endless():
            rng = sound()
            while True:
                yield from rng.random(1000).tolist()

        report = rngauge.test(endless())
        self.assertEqual((report.passed, report.values_tested, report.source["name"]), (True, 2**18, "endless"))
        self.assertIn("in all 700 values", rngauge.test(itertools.islice(endless(), 700)).reason)
        self.assertEqual(rngauge.test(iter(sound().random(300_000).tolist())).values_tested, 300_000)
        with self.assertRaisesRegex(rngauge.Error, r"pass endless\(\)"):
            rngauge.test(endless)
        with self.assertRaisesRegex(rngauge.Error, "a row has more than"):
            rngauge.test(lambda: itertools.repeat(1))

    def test_fractions_are_numbers(self):
        sixteenths = sound().integers(0, 16, 3000)
        exact = [fractions.Fraction(int(each), 16) for each in sixteenths]
        self.assertEqual(rngauge.test(exact).fingerprint, rngauge.test((sixteenths / 16).tolist()).fingerprint)

    def test_a_column_of_counts_keeps_its_labels(self):
        class Counts:
            def __array__(self):
                return numpy.array([900, 500, 500])

            def items(self):
                return zip(("rock", "paper", "scissors"), self.__array__(), strict=True)

        self.assertIn("rock came up 900", rngauge.test(Counts(), kind="tally").reason)

    def test_samplers_symbols_tokens_and_shuffles(self):
        rng = sound()
        rngauge.assert_random(rng.normal, distribution="normal", values=20_000)
        rngauge.assert_random(rng.random(20_000, dtype=numpy.float32))
        rngauge.assert_random(rng.random(2000) < 0.5)
        rngauge.assert_random(rng.choice(["rock", "paper", "scissors"], 900))
        rngauge.assert_random(numpy.array([rng.permutation(10) for _ in range(900)]))
        with self.assertRaisesRegex(AssertionError, "^the standard deviation is 1.2"):
            rngauge.assert_random(rng.normal(0, 1.23, 20_000), distribution="normal")
        tokens = [hashlib.md5(b"%d" % rng.integers(2**16)).digest() for _ in range(3000)]
        self.assertIn("same token", rngauge.test(tokens).reason)

    def test_seeds_and_spawned_streams(self):
        self.assertTrue(rngauge.test(rngauge.spawned(numpy.random.PCG64)).passed)
        self.assertIn("seeds", rngauge.test(rngauge.Seeds(lambda seed: sound(seed // 2))).reason)
        self.assertIn("from 3 seeds", rngauge.test("sfc64", replicas=3, values=2000).reason)

    def test_a_name_means_what_it_does_on_the_command_line(self):
        self.assertTrue(rngauge.test("polar(chacha8)", distribution="normal", values=2000).passed)
        self.assertFalse(rngauge.test("polar(chacha8)", distribution="normal(mean=1,sd=1)", values=2000).passed)
        certified = rngauge.test("sfc64", battery="certify", values=2000)
        self.assertTrue(any(result.get("streams") for result in certified.results))
        with self.assertRaisesRegex(rngauge.Error, "declares its own range"):
            rngauge.test("sfc64", range=(1, 6))
        with self.assertRaisesRegex(rngauge.Error, "takes no seed"):
            rngauge.test(__file__, seed=2)


class Running(Case):
    def test_an_exception_comes_back_as_it_was(self):
        mistake = KeyError("mine")
        rng, calls = sound(), iter(range(150_000))

        def failing():
            if next(calls, None) is None:
                raise mistake
            return rng.random()

        for source in (failing, rngauge.Seeds(lambda seed: sound() if seed < 40 else failing)):
            with self.assertRaises(KeyError) as caught:
                rngauge.test(source)
            self.assertIs(caught.exception, mistake)

    def test_other_threads_run_and_can_interrupt_it(self):
        def interrupt():
            time.sleep(0.3)
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Thread(target=interrupt).start()
        with self.assertRaises(KeyboardInterrupt):
            rngauge.test(sound(), battery="classic", values=2**50)

    def test_mistakes_are_refused(self):
        for source, options, words in (
            (sound(), {"distribution": "normal"}, "declares its own range"),
            ([1, None, 3], {}, "None is no value"),
            (["H", "T", float("nan")], {}, "nan is no value"),
            (numpy.array([1, 2, numpy.nan]), {}, "nan is no value"),
            (numpy.ma.masked_equal([1, 2, 0], 0), {"range": (0, 2)}, "masked is no value"),
            (numpy.array([1, 2, 7]), {"range": (1, 6)}, '^ndarray: value 3: 7 is outside .* is range="X"'),
            ([0, 2, 4], {"range": range(0, 12, 2)}, "every number between two ends"),
            ([2**64, 1], {}, "more than 64 bits"),
            ([1j, 2j], {}, "is complex"),
            ([[[1, 2]]], {}, "nested"),
            ([object(), object()], {}, "objects that have a __str__"),
            (numpy.random.default_rng, {}, "Seeds"),
            (numpy.random.PCG64, {}, r"is a class; pass PCG64\(1\)"),
            ("sfc64", {"values": -1}, "a whole number"),
            ("minstt", {}, "minstd"),
            (sound(), {"seed": 2}, "seed="),
        ):
            with self.assertRaisesRegex(rngauge.Error, words):
                rngauge.test(source, **options)
        with self.assertRaisesRegex(TypeError, "colour"):
            rngauge.test("sfc64", colour=1)
        with self.assertRaisesRegex(TypeError, "bytes= takes a number"):
            rngauge.test("sfc64", bytes="1MiB")
        with self.assertRaisesRegex(TypeError, "in their order"):
            rngauge.test({1, 2, 3})

    def test_a_report_can_be_pickled_and_be_a_baseline(self):
        known = rngauge.test("mt19937", values=2**17, keep_going=True)
        copy = pickle.loads(pickle.dumps(known))
        self.assertEqual((copy.data, str(copy)), (known.data, str(known)))
        known.save(self.folder / "known.json")
        for baseline in (known, copy, self.folder / "known.json"):
            self.assertIn("no new flaw", rngauge.test("mt19937", values=2**17, baseline=baseline).reason)

    def test_reports_print_show_and_save(self):
        noise = sound().integers(0, 16, 9000)
        for record, words in (
            (rngauge.test("randu"), "15 planes"),
            (rngauge.compare("randu", sound(), values=5000), "PCG64"),
            (rngauge.entropy(noise, claim=2), "4-bit sample"),
        ):
            self.assertIn(words, str(record))
            self.assertIn(words, record._repr_html_())
            record.save(self.folder / "report.md")
            self.assertIn(words, (self.folder / "report.md").read_text())
