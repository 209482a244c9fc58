namespace Plateau.Cli.Tests;

public sealed class LikelihoodStartTests : LikelihoodTest
{
    [SkippableTheory]
    [InlineData("python: absent.py:f", 2, "absent.py")]
    [InlineData("python: model.py:g", 2, "has no function g")]
    [InlineData("python: broken.py:f", 2, "No module named 'nonesuch' at broken.py:1")]
    [InlineData("python: model.py:f\ninterpreter: python0", 3, "no program python0")]
    [InlineData("python: model.py:f\nargs: {data: 1}", 3, "takes no argument data")]
    [InlineData("command: [nonesuch, 1]", 2, "no program nonesuch")]
    [InlineData("builtin: gaussian\nargs: {sd: 1}", 3, "no argument sd")]
    [InlineData("native: model.py:f", 2, "Cannot load the library")]
    [InlineData("dotnet: model.py:F", 2, "not a .NET assembly")]
    public void A_likelihood_that_cannot_start_is_bad_input_at_its_line(string likelihood, int line, string words)
    {
        Python("def f(a, b): return 0");
        Scratch.Write("broken.py", "import nonesuch");
        var error = Run(Campaign(likelihood)).Expect(2).Error;
        Assert.Contains($"campaign.yaml:{line}: ", error);
        Assert.Contains(words, error);
        Assert.False(Directory.Exists(Scratch.PathOf("out")));
    }

    [SkippableFact]
    public void A_missing_symbol_is_named()
    {
        Compile("gcc", Example("c/line.c"));
        Assert.Contains(
            "campaign.yaml:2: libline.so exports no symbol loglik.", Run(Campaign("native: libline.so:loglik")).Expect(2).Error);
    }

    [SkippableFact]
    public void A_likelihood_that_always_raises_ends_the_run_with_its_own_error()
    {
        var finished = Run(Python("def f(a, b):\n  return 1 / 0")).Expect(1);
        Assert.Contains("ZeroDivisionError: division by zero at model.py:2", finished.Output + finished.Error);
    }
}
