using System.CommandLine;
using System.Reflection;
using PublicApiGenerator;
using ScClust.Client.Options;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;

namespace ScClust.Client.Tests.Promises;

public class SurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] Product = Array.ConvertAll(
        ["ScClust.Numerics", "ScClust.Formats", "ScClust.Grains", "ScClust.Silo", "ScClust.Report", "scclust"], Assembly.Load);

    [Fact]
    public void ThePublicApi_IsAsRecorded() => Released.Matches("api.txt", Product.SelectMany(assembly => assembly
        .GeneratePublicApi(new() { IncludeAssemblyAttributes = false, DenyNamespacePrefixes = ["OrleansCodeGen"] })
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)).Select(line => line.TrimEnd()));

    [Fact]
    public void TheCommandLine_IsAsRecorded() => Released.Matches("commands.txt", CommandTree.All.SelectMany(own =>
    {
        var name = string.Join(' ', ["scclust", .. own.Words]);
        return own.Command.Options.SelectMany(Describe).Order(StringComparer.Ordinal).Select(option => $"{name} {option}")
            .Prepend(string.Join(' ', [name, .. own.Command.Arguments.Select(Describe)]));
    }));

    [Fact]
    public void GrainContractsAndStoredRequests_AreAsRecorded() => Released.Matches(
        "contracts.txt", Product.SelectMany(assembly => assembly.GetTypes()).SelectMany(Contract).Order(StringComparer.Ordinal));

    private static string Describe(Argument argument) =>
        $"{argument.Name}{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}";

    // One line for each word that an option takes, so that a new word only adds a line.
    private static IEnumerable<string> Describe(Option option) =>
        from name in option.Aliases.Prepend(option.Name)
        from value in (option.HelpName ?? "").Split('|').Select(word => $" {word}").Append(
            DefaultOf(option) is { } standard ? $" = {standard}" : null)
        where value is not null
        select $"{name}{value}{(option.Required ? " (required)" : "")}".TrimEnd();

    // The record must hold on every machine.
    private static string? DefaultOf(Option option) =>
        option == EngineFlags.Threads && Flag.DefaultOf(option) == $"{Environment.ProcessorCount}"
            ? "the cores"
            : Flag.DefaultOf(option);

    private static IEnumerable<string> Contract(Type type)
    {
        if (type.Namespace?.StartsWith("ScClust", StringComparison.Ordinal) != true) yield break;
        if (type.GetCustomAttribute<GrainTypeAttribute>() is { } grain) yield return $"grain {grain.GetGrainType(null!, type)}";
        if (type.IsAssignableTo(typeof(Workflow)) && type.GetCustomAttribute<KindAttribute>() is { } kind)
            yield return $"workflow {kind.Name}";
        var travels = type.IsDefined(typeof(GenerateSerializerAttribute))
            || (type.IsInterface && type.IsAssignableTo(typeof(IGrain)));
        if (!travels) yield break;

        var alias = AliasOf(type);
        yield return alias;
        foreach (var method in type.IsInterface ? type.GetMethods(Declared) : [])
        {
            var parameters = method.GetParameters().Select(parameter => parameter.ParameterType.Name);
            yield return $"{alias} {AliasOf(method)}({string.Join(", ", parameters)})";
        }
        foreach (var property in type.GetProperties(Declared))
        {
            if (property.GetCustomAttribute<IdAttribute>() is not { } id) continue;
            yield return $"{alias} {id.Id}: {property.PropertyType.Name} {property.Name}";
            foreach (var value in property.PropertyType.IsEnum ? Enum.GetValues(property.PropertyType).Cast<Enum>() : [])
                yield return $"{alias} {id.Id} = {value:D}: {value}";
        }
    }

    private static string AliasOf(MemberInfo member) =>
        member.GetCustomAttribute<AliasAttribute>()?.Alias ?? throw new MissingMemberException($"{member} has no alias.");
}
