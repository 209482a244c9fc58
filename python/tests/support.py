import os
import tempfile
import time
import unittest

import numpy as np

PARAMS = {name: {"prior": {"min": -10, "max": 10}, "ref": {"dist": "norm", "loc": 1, "scale": 1}} for name in "ab"}
QUIETLY = {"seed": 1, "walkers": 1, "progress": False}


class InScratch(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def assert_normal(self, values, weights, mean, sd, size):
        """The mean and the width, each within four Monte Carlo errors of `size` independent samples."""
        found = np.average(values, weights=weights)
        self.assertAlmostEqual(found, mean, delta=4 * sd / size ** 0.5)
        width = np.average((values - found) ** 2, weights=weights) ** 0.5
        self.assertAlmostEqual(width, sd, delta=4 * sd / size ** 0.5)


def until(condition):
    # Only a guard against hangs.
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
