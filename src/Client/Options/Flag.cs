using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ScClust.Formats;

namespace ScClust.Client.Options;

/// <summary>Whole numbers from one to another, both included.</summary>
internal sealed record WholeRange(int First, int Last)
{
    public int[] All() => [.. Enumerable.Range(First, Last - First + 1)];

    public override string ToString() => First == Last ? $"{First}" : $"{First}..{Last}";
}

/// <summary>Makes options that check their value and, if it is wrong, say what would be right.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string?> Text(string name, string placeholder, string description) =>
        Parsed<string?>(name, placeholder, description, "some text", text => (text.Length > 0, text));

    public static Option<int> Whole(string name, string description, int standard, int least, int most = int.MaxValue) =>
        Parsed(name, "N", description, WholeNumber(least, most), text => ParseWhole(text, least, most)).Defaulting(standard);

    /// <summary>A whole number that has no default.</summary>
    public static Option<int?> OptionalWhole(string name, string description, int least, int most = int.MaxValue) => Parsed<int?>(
        name, "N", description, WholeNumber(least, most), text => ParseWhole(text, least, most));

    public static Option<double> Number(string name, string description, double standard, double least, double most) => Parsed(
        name, "X", description, $"a number from {least} to {most}",
        text => ParseNumber(text, least, most)).Defaulting(standard);

    /// <summary>A number that has no default.</summary>
    public static Option<double?> OptionalNumber(string name, string description, double least, double most = double.MaxValue) =>
        Parsed<double?>(
            name, "X", description,
            most == double.MaxValue ? $"a number of at least {least}" : $"a number from {least} to {most}",
            text => ParseNumber(text, least, most));

    public static Option<string?> OneOf(string name, string description, string[] words) => Parsed<string?>(
        name, string.Join('|', words), description, $"one of {string.Join(", ", words)}", text => (words.Contains(text), text));

    public static Option<double[]> Numbers(string name, string description, double least, double most) =>
        List(name, "X,...", description, $"numbers from {least} to {most}", text => ParseNumber(text, least, most));

    public static Option<string[]> Names(string name, string description) =>
        List(name, "NAME,...", description, "names", text => (text.Length > 0, text));

    /// <summary>
    /// Values with commas between them; none if not given. The parameters are those of <see cref="Parsed"/>, for one value.
    /// </summary>
    public static Option<T[]> List<T>(
        string name, string placeholder, string description, string expected, Func<string, (bool Valid, T Value)> parse) =>
        Parsed<T[]>(name, placeholder, description, $"{expected}, with commas between them", text =>
        {
            var items = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), item => parse(item));
            return (items.All(item => item.Valid), Array.ConvertAll(items, item => item.Value));
        });

    public static Option<WholeRange?> Range(string name, string description, int least, int most) => Parsed<WholeRange?>(
        name, "N|A..B", description, $"{WholeNumber(least, most)}, or a rising range of them such as 4..8",
        text => ParseRange(text, least, most) is { } range ? (true, range) : (false, null));

    public static WholeRange? ParseRange(string text, int least, int most) =>
        Array.ConvertAll(text.Split("..", 2), end => ParseWhole(end, least, most)) is var ends
        && ends.All(end => end.Valid) && ends[0].Value <= ends[^1].Value
            ? new(ends[0].Value, ends[^1].Value)
            : null;

    /// <summary>An enum's names, with commas between them.</summary>
    public static string Words<T>() where T : struct, Enum => Words(typeof(T), ", ");

    /// <summary>One of an enum's names, in kebab-case.</summary>
    public static Option<T> Word<T>(string name, string description, T standard) where T : struct, Enum =>
        Parsed(name, Words(typeof(T), "|"), description, $"one of {Words<T>()}", ParseWord<T>).Defaulting(standard);

    /// <summary>Dashes and dots do not count, so that R's ward.D2 is ward-d2.</summary>
    public static (bool Valid, T Value) ParseWord<T>(string text) where T : struct, Enum =>
        NameIn(typeof(T), text.Replace("-", "").Replace(".", "")) is { } name ? (true, Enum.Parse<T>(name)) : default;

    // These two are not generic, as each enum would have its own code compiled at every start.
    private static string Words(Type words, string between) =>
        string.Join(between, Array.ConvertAll(Enum.GetNames(words), JsonNamingPolicy.KebabCaseLower.ConvertName));

    private static string? NameIn(Type words, string text) =>
        Array.Find(Enum.GetNames(words), name => name.Equals(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the user wrote the option.</summary>
    public static bool Gives(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Whether the command has the option.</summary>
    public static bool Has(this ParseResult parsed, Option option) => parsed.CommandResult.Command.Options.Contains(option);

    /// <summary>Refuses options that the user wrote and that would have no effect.</summary>
    public static void Refuse(this ParseResult parsed, IEnumerable<Option> options, bool when, string appliesTo)
    {
        if (when && options.FirstOrDefault(parsed.Gives) is { } idle)
            throw new InputException($"{idle.Name} applies only with {appliesTo}. Change that, or leave it out.");
    }

    /// <param name="name">With its dashes.</param>
    /// <param name="placeholder">Stands for the value in the help.</param>
    /// <param name="description">For the help.</param>
    /// <param name="expected">What is valid, to follow "Give".</param>
    /// <param name="parse">Reads a value.</param>
    public static Option<T> Parsed<T>(
        string name, string placeholder, string description, string expected, Func<string, (bool Valid, T Value)> parse) =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var (valid, value) = parse(result.Tokens[0].Value);
                if (!valid) result.AddError($"{name} cannot be '{result.Tokens[0].Value}'. Give {expected}.");
                return value;
            },
        };

    public static Option<T> Defaulting<T>(this Option<T> option, T standard)
    {
        option.DefaultValueFactory = _ => standard;
        return option;
    }

    /// <summary>The default as it is typed; null for a switch, or where there is none.</summary>
    public static string? DefaultOf(Option option) =>
        option.HasDefaultValue && option.GetDefaultValue() is { } standard and not bool ? AsTyped(standard) : null;

    public static string AsTyped(object? value) => value switch
    {
        Enum word => WordOf(word),
        bool flag => flag ? "true" : "false",
        Array items => string.Join(',', items.Cast<object?>().Select(AsTyped)),
        _ => $"{value}",
    };

    /// <summary>Every option of the command as it was resolved, for run.json.</summary>
    public static JsonObject Resolved(ParseResult parsed) => new(parsed.CommandResult.Command.Options.Select(option =>
        KeyValuePair.Create(option.Name.TrimStart('-'), ToJson(parsed.GetResult(option)?.GetValueOrDefault<object?>()))));

    private static JsonNode? ToJson(object? value) => value switch
    {
        null => null,
        bool flag => flag,
        int whole => whole,
        long whole => whole,
        double number when double.IsFinite(number) => number,
        Enum word => WordOf(word),
        Array values => new JsonArray([.. values.Cast<object?>().Select(ToJson)]),
        _ => value.ToString(),
    };

    public static string WordOf(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static string WholeNumber(int least, int most) =>
        most == int.MaxValue ? $"a whole number of at least {least}" : $"a whole number from {least} to {most}";

    public static (bool Valid, double Value) ParseNumber(string text, double least, double most) =>
        (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least
            && value <= most, value);

    public static (bool Valid, int Value) ParseWhole(string text, int least, int most) =>
        (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most,
            value);
}
