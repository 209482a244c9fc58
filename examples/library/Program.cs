using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

var space = new ParameterSpace([new("a", Distribution.Uniform(-10, 10)), new("b", Distribution.Normal(0, 5))]);
var run = Sampler.Run(new Problem(space, Seed: 1), x => -(Math.Pow(x[0] - 3, 2) + Math.Pow(x[1] - x[0], 2)) / 2);
Console.WriteLine(run.Verdict?.Message);

var test = ConvergenceTest.Run(run.Chains(parameter: 0));   // Takes any double[chain][step].
Console.WriteLine($"a = {test.Columns[0].Mean:F2} +- {test.Columns[0].Sd:F2}, passed: {test.Passed}");
