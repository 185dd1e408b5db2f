using ScClust.Formats.Inputs;

namespace ScClust.Client.Display;

/// <summary>Says what an input was understood to be.</summary>
internal static class InputSummary
{
    /// <summary>The lines that begin every command that reads a matrix.</summary>
    public static void Announce(Terminal terminal, CountSource source)
    {
        var content =
            source.Values == ValueKind.Labels ? "" : $", {source.GeneIds.Length:N0} {RowWord(source)}, {source.Values.Word()}";
        terminal.Note($"{source.Format}: {source.CellNames.Length:N0} cells{content}");
        foreach (var note in source.Notes) terminal.Note($"Note: {note}");
    }

    public static string RowWord(CountSource source) =>
        source.Values is ValueKind.Features or ValueKind.Distances || !source.FeatureTypes.All(FeatureSelection.IsGene)
            ? "features"
            : "genes";
}
