using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Combining;

/// <summary>What a consensus of named clusterings adds to a result.</summary>
internal static class CombinedOutput
{
    /// <param name="names">Of the clusterings.</param>
    /// <param name="clusterings">What was combined.</param>
    /// <param name="found">The clusters.</param>
    /// <param name="functions">The consensus functions that ran.</param>
    /// <param name="results">One from each.</param>
    /// <param name="best">The one that gave the clusters.</param>
    /// <param name="leastK">The fewest classes that the user asked for.</param>
    /// <param name="column">Makes a column of cells.tsv.</param>
    public static MethodOutput Of(
        string[] names, Clustering[] clusterings, Labelled found, string[] functions, ConsensusLabels[] results, int best,
        int? leastK, Func<string, Clustering, Column> column)
    {
        var (output, result) = (EnsembleOutput.Of(clusterings, found), results[best]);
        var members = new Table(
            "members.tsv", [Column.Text("clustering", names), .. EnsembleOutput.Members(clusterings, found.OfSample)]);
        string[] fewer = found.Clusters.Groups < leastK
            ? [$"The clusterings tell only {found.Clusters.Groups} classes apart, not the {leastK} of --k."]
            : [];
        var section = new Section(
            "members", "The clusterings", "How well each agrees with the consensus, by the adjusted Rand index.",
            SectionKind.Table, members.FileName);
        output = output with
        {
            Tables = [.. output.Tables, members],
            Remarks = new([], [.. fewer, .. EnsembleOutput.TreeWarnings(result.Sampled)]),
            Report = new(
                $"{clusterings.Length:N0} clusterings were combined by the consensus function '{functions[best]}'.", [section]),
        };
        if (result.Trials is not { } trials) return output;

        var (score, chosen) = (trials.Names[^1], trials.Rows[trials.Chosen]);
        var merit = score == "anmi" ? "highest ANMI" : "lowest BIC";
        var choice = $"{functions[best].ToUpperInvariant()} at k = {chosen[0]} had the {merit}, {chosen[^1]:G6}.";
        var (table, others) = (TableOf(functions, results), results.Length > 1 ? functions.Zip(results) : []);
        var chart = new Section("choice", "The choice of k", choice, SectionKind.Lines, table.FileName)
        {
            X = "k",
            Y = score,
            Colour = "function",
            XMark = chosen[0],
        };
        return output with
        {
            CellColumns =
            [
                .. output.CellColumns, .. result.ByAic is { } byAic ? [column("aic", byAic)] : Array.Empty<Column>(),
                .. others.Select(other => column(other.First, other.Second.Classes)),
            ],
            Tables = [.. output.Tables, table],
            Remarks = output.Remarks.And(new([new(score, chosen[^1])], [], [choice])),
            Report = new($"{output.Report!.Methods} Of all that were tried, {choice}", [chart, section]),
        };
    }

    private static Table TableOf(string[] functions, ConsensusLabels[] results)
    {
        var rows = functions.Zip(results).SelectMany(own => own.Second.Trials!.Rows.Select(
            (scores, at) => (Function: own.First, Scores: scores, Chosen: at == own.Second.Trials.Chosen))).ToArray();
        return new("choice.tsv",
        [
            Column.Text("function", Array.ConvertAll(rows, row => row.Function)),
            .. results[0].Trials!.Names.Select(
                (name, at) => Column.Significant(name, Array.ConvertAll(rows, row => row.Scores[at]), 10)),
            Column.Whole("chosen", Array.ConvertAll(rows, row => row.Chosen ? 1 : 0)),
        ]);
    }
}
