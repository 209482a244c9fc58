using Plateau.SpectralCore;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class PythonTests : HostTest
{
    [SkippableTheory]
    [InlineData("def f(b, a): return 10 * a + b", 12)]
    [InlineData("def f(*, a, b): return 10 * a + b", 12)]
    [InlineData("def f(**p): return 10 * p['a'] + p['b'] + p['c']", 112)]
    [InlineData("def f(a, **p): return 10 * a + p['b']", 12)]
    [InlineData("def f(a, b, c): return 10 * a + b + c", 112)]
    [InlineData("def f(x): return 10 * x[0] + x[1] if type(x) is list else 0", 12)]
    [InlineData("def f(a): return 10 * a[0] + a[1]", 12)]
    [InlineData("def f(x, c, **rest): return 10 * x[0] + x[1] + c", 112)]
    [InlineData("def f(x): return 12, 'a blob'", 12)]
    [InlineData("from math import fsum as f", 3)]
    [InlineData("class Model:\n  def __call__(self, a, b): return 10 * a + b\nf = Model()", 12)]
    public void The_signature_decides_how_values_arrive(string source, double expected) =>
        Assert.Equal(expected, CallOnce(Python(source) with { Fixed = [new("c", 100)] }, 1, 2));

    [SkippableFact]
    public void A_model_that_imports_numpy_gets_an_array_of_its_own()
    {
        var spec = Python("import numpy\ndef f(x):\n  x *= 2\n  return numpy.array([x @ x], dtype='float32')");
        Assert.Equal(20, CallOnce(spec with { Interpreter = Outside.Python("numpy") }, 1, 2));
    }

    [SkippableFact]
    public void Args_come_as_keywords_and_paths_are_relative_to_the_campaign()
    {
        Scratch.Write("données.txt", "7");
        Scratch.Write("helper.py", "def read(path): return float(open(path).read())");
        Scratch.Write("inspect.py", "raise SystemExit('This file must not shadow the one that Plateau imports.')");
        var spec = Python("import helper\ndef f(x, data, cut): return max(cut, helper.read(data))");
        Assert.Equal(7, CallOnce(spec with { ArgsJson = """{"cut": -Infinity, "data": "données.txt"}""" }, 1, 2));
        Assert.False(Directory.Exists(Scratch.PathOf("__pycache__")));
    }

    [SkippableFact]
    public void Values_cross_without_rounding()
    {
        var spec = Python("def f(a, b, c): return a, {'e': c, 'd': b, 'spare': 'x'}");
        using var host = Start(spec with { Derived = ["d", "e"], Fixed = [new("c", Awkward[0])] });
        var derived = new double[2];
        foreach (var value in Awkward)
        {
            Assert.Equal(value, host.LogLikelihood([value, -value], derived));
            Assert.Equal([-value, Awkward[0]], derived);
        }
        foreach (var value in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
            Assert.Equal(value, host.LogLikelihood([value, 0], derived));
    }

    [SkippableFact]
    public void Whatever_a_model_prints_goes_to_the_log()
    {
        var spec = Python("""
            import os, sys
            print("plateau-host")
            def f(a, b):
                os.write(1, b"from C \xff\n" + b"x" * 300000 + b"\n")
                print("no newline", end=sys.stdin.read(), file=sys.stderr)
                return a
            """);
        Assert.Equal(5, CallOnce(spec, 5, 0));
        Assert.Equal(["plateau-host", "from C \uFFFD"], Log.Take(2));
        Assert.Equal(300000, Log.Sum(line => line.Count(letter => letter == 'x')));
        Assert.Equal("no newline", Log.Last());
    }

    [SkippableFact]
    public void A_raise_fails_one_point_and_is_traced_once()
    {
        using (var host = Start(Python("import json\ndef f(a, b):\n  return json.loads('?') if a else 4.0")))
        {
            for (var i = 0; i < 2; i++)
            {
                var error = Assert.Throws<PointFailedException>(() => host.LogLikelihood([1, 0], []));
                Assert.Matches(@"^JSONDecodeError: Expecting value.* at model\.py:3$", error.Message);
                Assert.False(error.Crashed);
            }
            Assert.Equal((4, 0), (host.LogLikelihood([0, 0], []), host.Retries));
        }
        Assert.Single(Log, line => line.Contains("model.py\", line 3"));
    }

    [SkippableTheory]
    [InlineData("def g(x): pass", "no function f. Its functions are: g.")]
    [InlineData("f = 3", "not a function")]
    [InlineData("\nimport no_such_module", "No module named 'no_such_module' at model.py:2. Install it for")]
    [InlineData("\n\ndef f(x:", "at model.py:3")]
    [InlineData("import sys; sys.exit('no data')", "no data")]
    [InlineData("import os; os.abort()", "SIGABRT")]
    [InlineData("def f(a, c): pass", "f(a, c) does not fit the parameters a, b")]
    [InlineData("def f(q=0, b=0): pass", "does not fit")]
    [InlineData("def f(): pass", "does not fit")]
    public void A_model_that_cannot_load_says_why(string source, string words) =>
        AssertRefused(Python(source), "likelihood.python", words);

    [SkippableTheory]
    [InlineData("pack/inner/like.py", "from ..theory import chi2", true)]
    [InlineData("pack/inner/like.py", "from ..theory import chi2", false)]
    [InlineData("pack/inner/like.py", "from pack.theory import chi2", true)]
    [InlineData("pack.inner.like", "from ..theory import chi2", true)]
    public void A_function_in_a_package_is_found_by_its_file_or_its_module(string source, string import, bool hasInit)
    {
        Directory.CreateDirectory(Scratch.PathOf("pack/inner"));
        Scratch.Write("pack/theory.py", "def chi2(a, b): return 10 * a + b");
        Scratch.Write("pack/inner/like.py", $"{import}\ndef f(a, b): return -chi2(a, b)");
        if (hasInit)
        {
            Scratch.Write("pack/__init__.py", "");
            Scratch.Write("pack/inner/__init__.py", import.Contains("..") ? "from .like import f" : "");
        }

        Assert.Equal(-12, CallOnce(Python("") with { Target = [source, "f"] }, 1, 2));
    }

    [SkippableFact]
    public void Each_walker_has_a_name_and_a_folder_that_ends_with_it()
    {
        var spec = Python("""
            import os
            print(*(os.environ[f"PLATEAU_{name}"] for name in ("WALKER", "SCRATCH", "WALKER_INDEX")))
            open(os.path.join(os.environ["PLATEAU_SCRATCH"], "own"), "x").close()
            def f(x):
                return 0
            """);

        using (var supply = LikelihoodSupply.Of(spec, 2, inCluster: false, Log.Enqueue))
            Assert.Equal([0, 0], new[] { supply.Take(), supply.Take() }.Select(each => each.LogLikelihood([0, 0], [])));

        Assert.Equal(6, Log.SelectMany(line => line.Split(' ')).Distinct().Count());
        Assert.All(Log, line => Assert.False(Directory.Exists(line.Split(' ')[1])));
    }

    [Fact]
    public void Args_that_no_environment_can_hold_are_named() => AssertRefused(
        Shell("true") with { ArgsJson = $$"""{"data": "{{new string('x', 3 << 20)}}"}""" }, "likelihood.args", "in a file");

    [SkippableFact]
    public void A_mistake_names_its_own_key()
    {
        var spec = Python("def f(x): return 0");
        AssertRefused(spec with { Target = ["absent.py", "f"] }, "likelihood.python", "absent.py");
        AssertRefused(spec with { Target = ["absent.like", "f"] }, "likelihood.python", "No module named 'absent'");
        AssertRefused(spec with { Interpreter = "python0" }, "likelihood.interpreter", "no program python0");
        AssertRefused(spec with { ArgsJson = """{"data": 1}""" }, "likelihood.args", "no argument data");
    }

    [SkippableFact]
    public void The_walkers_threads_reach_OpenMP_unless_the_user_has_spoken() => Assert.Equal(
        Environment.GetEnvironmentVariable("OMP_NUM_THREADS") ?? "3",
        $"{CallOnce(Python("import os\nf = lambda x: int(os.environ['OMP_NUM_THREADS'])"), 0, 0)}");
}
