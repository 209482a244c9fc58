using Plateau.Micro;

var scratch = Directory.CreateTempSubdirectory("plateau-micro-");
try
{
    var step = args is ["python"] || StepBenchmark.Run(scratch.FullName);
    var python = args is ["step"] || PythonBenchmark.Run(scratch.FullName);
    return step && python ? 0 : 1;
}
finally
{
    scratch.Delete(recursive: true);
}
