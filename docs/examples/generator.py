"""A generator in Python: the random module, which rngauge finds to be linear.

rngauge test --exec 'python3 docs/examples/generator.py {seed}' --format u32
"""

import random
import signal
import sys


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # End quietly when the reader has enough.
    generator = random.Random(int(sys.argv[1]))
    while True:
        sys.stdout.buffer.write(generator.randbytes(65536))


if __name__ == "__main__":
    main()
