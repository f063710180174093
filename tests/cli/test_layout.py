"""The shape of the source tree, and of what is printed."""

import json
import re
import subprocess
import unittest
from pathlib import Path

from support import PROGRAM

SOURCE = Path(__file__).resolve().parents[2] / "src"
# A folder may include those before it, and no others.
ORDER = "math text spec kernels platform input stream generators flaws empirical "
ORDER += "theory runner calibration entropy report lessons cli python"


def output(*words):
    return subprocess.run([PROGRAM, *words], capture_output=True, text=True, check=False).stdout


class Layout(unittest.TestCase):
    def test_includes_go_one_way(self):
        order = ORDER.split()
        self.assertEqual(sorted(order), sorted(path.name for path in SOURCE.iterdir() if path.is_dir()))
        backwards = [
            f"{path.relative_to(SOURCE)} includes {folder}"
            for path in SOURCE.rglob("*.?pp")
            for folder in re.findall(r'#include "(\w+)/', path.read_text())
            if folder in order and order.index(folder) > order.index(path.relative_to(SOURCE).parts[0])
        ]
        self.assertEqual(backwards, [])

    def test_sources_are_opened_and_run_through_the_public_api(self):
        names = "test compare merge period analyze entropy progress".split()
        names += ["run_arguments", "source_arguments", "output_arguments"]
        paths = [SOURCE / "python" / "core.cpp", *(path for name in names for path in SOURCE.glob(f"cli/{name}.?pp"))]
        self.assertEqual(len(paths), 15)
        private = r'#include "((?:stream|generators|empirical|theory|runner|entropy)/.*|input/(?!format).*)"'
        self.assertEqual([found for path in paths for found in re.findall(private, path.read_text())], [])

    def test_output_fits_eighty_columns(self):
        commands = "test compare entropy generate period analyze explain list calibrate merge".split()
        for words in [
            *([command, "--help"] for command in commands),
            ["--help"],
            ["explain"],
            ["list", "tests"],
            ["list", "generators"],
            ["list", "batteries"],
            ["compare", "--values", "2^14"],
            ["compare", "randu", "minstd", "swb", "swbw", "mt19937", "sfc64", "lfib55", "as183", "--values", "2^12"],
            ["test", "middle-square", "--all", "--keep-going", "--values", "2^16"],
            ["test", "draw(chacha8,lo=1,hi=6)", "--all", "--values", "100"],
            ["test", "randu", "--battery", "simulation", "--values", "2^20"],
            ["calibrate", "--runs", "20", "--values", "1000", "--all"],
            ["analyze", "minstd"],
            ["period", "mt19937"],
        ]:
            with self.subTest(words):
                lines = output(*words).splitlines()
                self.assertTrue(lines)
                self.assertEqual([line for line in lines if len(line) > 80], [])

    def test_a_wrapped_command_can_be_copied(self):
        words = [
            "test",
            "draw(chacha8,lo=1,hi=6)",
            "--values",
            "600",
            "--test",
            "moments",
            "--test",
            "gap(lo=0,hi=0.5)",
        ]
        command = re.search(r"repeat: rngauge ((.*\\\n)+.*)", output(*words))
        assert command
        again = subprocess.run(["bash", "-c", f'"$0" {command[1]} --json', PROGRAM], capture_output=True, check=True)
        self.assertEqual(json.loads(again.stdout)["command"], json.loads(output(*words, "--json"))["command"])


if __name__ == "__main__":
    unittest.main()
