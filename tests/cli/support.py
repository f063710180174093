"""Runs the built program as a user would."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import hashlib
import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RNGAUGE_BUILD", ROOT / "build"))
PROGRAM = str(BUILD / "rngauge")
SCHEMA = json.loads((ROOT / "reports" / "report.schema.json").read_text())

CHECKPOINT_LINE = rb"rngauge: .*: (no flaw|\d+ failures?) in .*\n"  # on a slow machine, any run is a long one


def noise(size, key=b""):
    return hashlib.shake_128(key).digest(size)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *arguments, status, stdin=b""):
        done = subprocess.run(
            [PROGRAM, *map(str, arguments)], input=stdin, capture_output=True, cwd=self.folder, timeout=120, check=False
        )
        self.assertEqual(done.returncode, status, done.stdout[:2000] + done.stderr)
        return done

    def output(self, *arguments, status=0, stdin=b""):
        done = self.run_program(*arguments, status=status, stdin=stdin)
        self.assertEqual(re.sub(CHECKPOINT_LINE, b"", done.stderr), b"")
        return done.stdout

    def text(self, *arguments, **options):
        return self.output(*arguments, **options).decode()

    def json(self, *arguments, **options):
        record = json.loads(self.output(*arguments, "--json", **options))
        jsonschema.validate(record, SCHEMA)
        return record

    def refusal(self, *arguments, stdin=b""):
        done = self.run_program(*arguments, status=2, stdin=stdin)
        self.assertEqual(done.stdout, b"")
        return done.stderr.decode()

    def generated(self, name, generator, count, *options):
        path = self.folder / name
        path.write_bytes(self.output("generate", generator, "--values", count, *options))
        return path
