"""Builds the Python package with CMake."""

import re
import sys
from pathlib import Path

from skbuild import setup

setup(
    version=re.findall(r"project\(rngauge VERSION (\S+)", Path("CMakeLists.txt").read_text())[0],
    packages=["rngauge"],
    package_dir={"": "src/python"},
    package_data={"rngauge": ["py.typed", "*.pyi"]},
    cmake_args=[
        "-DRNGAUGE_BUILD_PYTHON=ON",
        "-DRNGAUGE_INSTALL=OFF",
        "-DCMAKE_UNITY_BUILD=ON",
        f"-DPython_EXECUTABLE={sys.executable}",
    ],
)
