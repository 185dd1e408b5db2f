using System.CommandLine;
using ScClust.Formats;
using ScClust.Formats.Tables;

namespace ScClust.Client.Options;

/// <summary>An input of clusterings in place of a matrix.</summary>
internal static class LabelFlags
{
    public static readonly Argument<string?> File = new("LABELS")
    {
        Description = "A table with a row for each cell: its name, then its label in each clustering",
        Arity = ArgumentArity.ExactlyOne,
    };

    public static readonly Option<bool> InputIsLabels =
        Flag.Switch("--labels", "The input is a table of clusterings, as for 'combine'");

    public static readonly Option<string[]> Columns =
        Flag.Names("--columns", "The columns of labels; by default all but the first");

    /// <summary>Null if the input is a matrix.</summary>
    public static LabelSource? Open(ParseResult parsed, string[] paths) =>
        parsed.GetValue(File) is null && !parsed.GetValue(InputIsLabels) ? null
        : paths is [var path] ? LabelSource.Open(path, parsed.GetValue(Columns) is [_, ..] columns ? columns : null)
        : throw new InputException("--labels takes one table. Join the clusterings as its columns.");
}
