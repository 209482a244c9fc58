from support import PARAMS, QUIETLY, InScratch

import plateau_mcmc


class GetDist(InScratch):
    def test_it_gets_the_bounds_and_no_column_that_it_cannot_take(self):
        with self.assertWarnsRegex(plateau_mcmc.PlateauWarning, "not finite"):
            result = plateau_mcmc.sample(lambda a, b: (-(a * a + b * b) / 2, a if a > 0 else None, abs(b)),
                                         {**PARAMS, "some": None, "size": {"min": 0}}, **QUIETLY)

        samples = result.to_getdist()

        self.assertEqual(samples.getParamNames().list(), ["a", "b", "size"])
        self.assertAlmostEqual(samples.mean("size"), result.summary["params"]["size"]["mean"])
        self.assertIn("<", samples.getInlineLatex("size", limit=2))
        self.assertEqual(result.smooth.to_getdist().norm, result.summary["smooth"]["samples"])
        self.assertEqual(len(samples.getMargeStats().names), 3)
