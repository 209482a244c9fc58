import os
import threading
from pathlib import Path

import numpy as np
import scipy.stats
from support import PARAMS, QUIETLY, InScratch

import plateau_mcmc


class Sampling(InScratch):
    def test_a_closure_is_sampled_and_a_second_call_resumes_it(self):
        Path("centre.txt").write_text("2")
        width = np.array(0.5)

        def loglike(a, b, scale):
            return -((a - float(Path("centre.txt").read_text())) / width) ** 2 / 2, {"twice": scale * a}

        def run(**options):
            params = {"a": (-10, np.float64(10), 2, 1), "b": scipy.stats.norm(3, 2), "twice": None}
            return plateau_mcmc.sample(loglike, params, args={"scale": 2}, covmat=np.eye(2), **QUIETLY, **options)

        with self.assertWarnsRegex(plateau_mcmc.PlateauWarning, "max_calls ran out"):
            paused = run(max_calls=30)
        result = run(r=0.004)

        self.assertEqual((paused.converged, result.converged, result.names), (False, True, ["a", "b", "twice"]))
        self.assertEqual(result.weights.sum(), result.summary["steps"])
        self.assert_normal(result["a"], result.weights, 2, 0.5, 250)
        self.assert_normal(result["b"], result.weights, 3, 2, 250)
        self.assertRaises(AssertionError, self.assert_normal, result["b"], result.weights, 2, 2, 250)
        self.assert_normal(result.smooth["a"], result.smooth.weights, 2, 0.5, result.summary["smooth"]["ess"])
        np.testing.assert_array_equal(result["twice"], 2 * result["a"])
        np.testing.assert_array_equal(plateau_mcmc.load("out/loglike").samples, result.samples)
        self.assertFalse(os.path.exists("out/loglike/.python"))

        width = np.array(0.6)
        with self.assertRaisesRegex(plateau_mcmc.InputError, "^this campaign cannot resume"):
            run()

    def test_an_error_carries_the_models_traceback(self):
        def distance(vector, table):
            return table["omega_k"]

        with self.assertRaises(plateau_mcmc.RunError) as caught:
            plateau_mcmc.sample(distance, PARAMS, args=({},), **QUIETLY)

        self.assertRegex(str(caught.exception), r'(?s)no value.*in distance\n +return table\["omega_k"\].*KeyError')

    def test_bad_arguments_are_refused_with_the_reason_and_leave_nothing(self):
        lock = threading.Lock()
        for loglike, params, options, words in [
            (lambda a, b: lock.locked(), PARAMS, {}, "cannot be sent to the walkers.*it uses lock; cannot pickle"),
            (lambda a, b: 0, PARAMS, {"walker": 2}, r"Did you mean walkers\?"),
            (lambda a, b: 0, {"a": (1, 0)}, {}, "min.*max"),
            (lambda a, c: 0, PARAMS, {}, "does not fit the parameters a, b"),
        ]:
            with self.subTest(words), self.assertRaisesRegex(plateau_mcmc.InputError, words):
                plateau_mcmc.sample(loglike, params, "fit", **QUIETLY, **options)
        self.assertRaisesRegex(plateau_mcmc.InputError, "summary.json|no campaign", plateau_mcmc.load, "fit")
        self.assertEqual(os.listdir(), [])
