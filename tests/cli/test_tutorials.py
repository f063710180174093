"""The tutorials' commands run, end as they say, and print what the text after them quotes."""

import os
import re
import subprocess

from support import BUILD, ROOT, Case


class Tutorials(Case):
    def follow(self, name):
        steps = re.findall(r"```sh\n(.*?)```\n(.*?)(?=```|\Z)", (ROOT / "docs" / name).read_text(), re.DOTALL)
        self.assertGreaterEqual(len(steps), 3)
        for commands, prose in steps:
            done = subprocess.run(
                ["bash", "-ec", commands],
                cwd=self.folder,
                env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"},
                capture_output=True,
                text=True,
                check=False,
            )
            self.assertEqual(done.returncode, 1 if "# fails" in commands else 0, done.stdout + done.stderr)
            for quoted in re.findall(r'"([^"]+)"', prose.replace("\n", " ")) + re.findall(r"`(\d+)`", prose):
                self.assertIn(quoted, " ".join(done.stdout.split()))

    def test_certifying(self):
        self.follow("tutorial-certify.md")

    def test_guarding(self):
        self.follow("tutorial-ci.md")

    def test_teaching(self):
        self.follow("tutorial-class.md")
