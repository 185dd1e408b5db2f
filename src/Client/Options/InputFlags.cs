using System.CommandLine;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tables;

namespace ScClust.Client.Options;

/// <summary>Which matrix to read, and how.</summary>
internal static class InputFlags
{
    public static readonly Argument<string[]> Paths = new("INPUT")
    {
        Description = "A 10x folder or matrix, an h5, h5ad or loom file, or a table; several are joined as samples",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<ValuesOption> Values =
        Flag.Word("--values", "What the numbers are; features are clustered as given", ValuesOption.Auto);
    private static readonly Option<CellsIn> Orientation = Flag.Word("--cells-in", "Which way round the matrix is", CellsIn.Auto);
    private static readonly Option<string?> Layer = Flag.Text("--layer", "X|raw|NAME", "Which matrix of a file that has several");
    private static readonly Option<string?> Genome = Flag.Text("--genome", "NAME", "The one genome to keep");
    private static readonly Option<string?> FeatureType =
        Flag.Text("--feature-type", "NAME|all", "The rows to keep; by default the genes");
    private static readonly Option<NaOption> Na = Flag.Word("--na", "What to do about missing values", NaOption.Refuse);

    public static readonly Option<string?> Metadata =
        Flag.Text("--metadata", "FILE", "A table with a row for each cell, matched by name");

    public static Option[] All => [Metadata, Values, Orientation, Layer, Genome, FeatureType, Na];

    public static InputOptions Options(ParseResult parsed) => new(
        parsed.GetValue(Values), parsed.GetValue(Orientation), parsed.GetValue(Layer), parsed.GetValue(Genome),
        parsed.GetValue(FeatureType),
        parsed.GetValue(Na));

    public static string[] PathsOf(ParseResult parsed) =>
        parsed.GetValue(LabelFlags.File) is { } labels ? [labels] : parsed.GetRequiredValue(Paths);

    public static CountSource Open(ParseResult parsed)
    {
        var source = LabelFlags.Open(parsed, PathsOf(parsed)) ?? CountSources.Open(PathsOf(parsed), Options(parsed));
        CellMetadata.Join(source, parsed.GetValue(Metadata));
        GroupFlags.Join(parsed, source);
        return source;
    }
}
