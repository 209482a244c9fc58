import unittest

import numpy as np

import plateau_mcmc


def autoregressive(shape, memory):
    chains = np.random.default_rng(1).normal(size=shape)
    for step in range(1, shape[1]):
        chains[:, step] = memory * chains[:, step - 1] + np.sqrt(1 - memory ** 2) * chains[:, step]
    return chains


class Checking(unittest.TestCase):
    def test_chains_that_mix_pass_with_their_true_autocorrelation_time(self):
        result = plateau_mcmc.check(autoregressive((4, 5000, 2), 0.8), ["x", "y"], burn_in=0)

        self.assertEqual((result.converged, result.summary["chains"], result.samples.shape), (True, 4, (20000, 2)))
        # P0 is (1 + 0.8) / (1 - 0.8), and the fit knows it to about 7%.
        self.assertAlmostEqual(result.summary["params"]["y"]["p0"], 9, delta=4 * 0.07 * 9)

    def test_chains_that_disagree_do_not(self):
        chains = autoregressive((4, 2000, 2), 0.5)
        chains[0] += 1

        self.assertFalse(plateau_mcmc.check(chains).converged)

    def test_an_array_in_emcees_order_is_refused(self):
        with self.assertRaisesRegex(plateau_mcmc.InputError, "swapaxes"):
            plateau_mcmc.check(np.zeros((500, 8, 2)))
