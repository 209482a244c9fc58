using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;

namespace Plateau.Walker.Likelihoods;

/// <summary>Loads the user's class. Each walker has its own copy of the assembly, so that none shares a static field.</summary>
internal sealed class DotnetModel(string path) : AssemblyLoadContext(Path.GetFileName(path))
{
    /// <summary>A constructor's parameter of this name gets the campaign's folder, as the process has another.</summary>
    private const string FolderParameter = "campaignFolder";

    private static readonly Assembly Contract = typeof(ILikelihood).Assembly;

    private readonly AssemblyDependencyResolver _dependencies = new(path);

    public static ILikelihood Create(LikelihoodSpec spec)
    {
        var type = Find(spec);
        var args = spec.Args();
        var constructors = type.GetConstructors().OrderByDescending(each => each.GetParameters().Length).ToList();
        var given = args.Concat(spec.Fixed.Select(each => KeyValuePair.Create(each.Name, Element(each.Value))))
            .Append(KeyValuePair.Create(FolderParameter, Element(spec.Folder))).DistinctBy(each => each.Key).ToDictionary();
        var constructor = constructors.Find(Fits) ?? throw new LikelihoodStartException(
            args.Count > 0 ? SpecExtensions.ArgsKey : spec.Key(),
            $"No public constructor of {type.Name} fits the args ({string.Join(", ", args.Keys)}). It has: "
            + $"{string.Join(", ", constructors.Select(Signature))}.");
        object?[] arguments = [.. constructor.GetParameters().Select(parameter => Argument(parameter, given))];
        return (ILikelihood)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);

        bool Fits(ConstructorInfo each) =>
            each.GetParameters().All(parameter => parameter.HasDefaultValue || given.ContainsKey(parameter.Name!))
            && args.Keys.All(name => each.GetParameters().Any(parameter => parameter.Name == name));
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == Contract.GetName().Name)
            return Contract;
        return _dependencies.ResolveAssemblyToPath(assemblyName) is { } found ? LoadFromAssemblyPath(found) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _dependencies.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;

    private static Type Find(LikelihoodSpec spec)
    {
        var (file, name) = (spec.ModelFile(), spec.Target[1]);
        try
        {
            var assembly = new DotnetModel(file).LoadFromAssemblyPath(file);
            if (assembly.GetType(name) is { } exact && IsModel(exact))
                return exact;
            var models = assembly.GetTypes().Where(IsModel).ToList();
            return models.FindAll(type => type.Name == name) is [var only] ? only : throw spec.Mistake(
                $"{spec.Target[0]} has no class {name} that implements {typeof(ILikelihood).FullName}. "
                + $"Those that do: {(models.Count > 0 ? string.Join(", ", models) : "none")}.");
        }
        catch (BadImageFormatException)
        {
            throw spec.Mistake($"{file} is not a .NET assembly. For a library in C or Fortran, use native.");
        }

        static bool IsModel(Type type) => !type.IsAbstract && type.IsAssignableTo(typeof(ILikelihood));
    }

    private static string Signature(ConstructorInfo constructor) =>
        $"({string.Join(", ", constructor.GetParameters().Select(parameter => parameter.Name))})";

    private static JsonElement Element<T>(T value) => JsonSerializer.SerializeToElement(value, SpecExtensions.Json);

    private static object? Argument(ParameterInfo parameter, Dictionary<string, JsonElement> given)
    {
        try
        {
            return given.TryGetValue(parameter.Name!, out var value)
                ? value.Deserialize(parameter.ParameterType, SpecExtensions.Json)
                : parameter.DefaultValue;
        }
        catch (JsonException)
        {
            throw new LikelihoodStartException(
                SpecExtensions.ArgsKey,
                $"{parameter.Name} must be of type {parameter.ParameterType.Name}, not {given[parameter.Name!]}.");
        }
    }
}
