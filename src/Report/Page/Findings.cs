using ScClust.Report.Exhibits;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Page;

/// <summary>A sentence of the page's opening. The kind is its class in the style sheet.</summary>
internal sealed record Statement(string Kind, string Lead, string Text);

/// <summary>The answer in plain words.</summary>
internal static class Findings
{
    private const int MostListed = 20, MostExplained = 5;
    private const double Unsure = 0.6;

    private static readonly Dictionary<string, string> Reasons = new()
    {
        ["empty"] = "empty",
        ["low_total"] = "with too few counts",
        ["few_genes"] = "with too few genes",
        ["high_mito"] = "with a high mitochondrial share",
    };

    public static string Headline(Result result)
    {
        var (clusters, cells) = (result.Clusters.Count, result.Clusters.OfCells?.Codes.Count(code => code >= 0));
        return cells is null ? (clusters > 0 ? Counted(clusters, "cluster") : $"Results of scclust {result.Run.Command}")
            : clusters == 0 ? "No clusters were found"
            : clusters == 1 && cells >= (result.Finding("keptCells") ?? 0) && result.Finding("supportedClusters") is not > 1
                ? $"No structure: the {cells:N0} cells form one cluster"
            : result.Clusters.OnePopulation
                ? $"No structure: {cells:N0} cells were cut into {clusters} clusters only on request"
            : $"{Counted(clusters, "cluster")} in {Counted(cells.Value, "cell")}";
    }

    public static IEnumerable<Statement> Of(Result result) =>
    [
        .. Stability(result), .. Cells(result),
        .. result.Run.Notes.Select(note => new Statement("note", "Note", note)),
        .. result.Run.Warnings.Select(warning => new Statement("warning", "Warning", warning)),
    ];

    /// <summary>The terms that this result uses, explained.</summary>
    public static IEnumerable<Statement> Terms(Result result)
    {
        if (result.Clusters.Stability.Any(double.IsFinite))
            yield return new("term", "Stability",
                "says how well repeated clusterings find a cluster again, from 0 to 1: from "
                + $"{Clusters.Solid} it is solid, and below {Clusters.Doubtful} doubtful.");
        if (result.Clusters.Count > 1 && result.Cells?.Find("confidence") is not null)
            yield return new("term", "Confidence",
                "says how clearly a cell belongs to its cluster and to no other, from 0 to 1; it ranks cells and "
                + "is not a probability.");
    }

    private static IEnumerable<Statement> Stability(Result result)
    {
        var clusters = result.Clusters;
        if (result.Finding("supportedClusters") is > 1 and var supported && supported != clusters.Count)
            yield return new("note", "Number", $"Left to itself, the method finds {supported} clusters.");
        if (clusters is { OnePopulation: true, Count: > 1 })
            yield return new("note", "Stability",
                "One population can be cut the same way each time, so none of these is called solid.");
        var byVerdict = Enumerable.Range(0, clusters.Count).ToLookup(clusters.Verdict);
        string Named(int[] own) => own.Length == clusters.Count
            ? own.Length == 2 ? "Both clusters" : $"All {own.Length} clusters"
            : $"{(own.Length == 1 ? "Cluster" : "Clusters")} {Listed(InRanges(clusters, own))}";
        foreach (var (verdict, one, many) in new[]
        {
            ("solid", "holds up: repeated clusterings find it again", "hold up: repeated clusterings find them again"),
            ("fair", "is mostly found again, with shifting borders", "are mostly found again, with shifting borders"),
            ("doubtful", "is often not found again", "are often not found again"),
        })
        {
            if (byVerdict[verdict].ToArray() is not [_, ..] own) continue;
            var mixed = own.Where(_ => verdict != "solid").OrderBy(cluster => clusters.Stability[cluster])
                .Select(cluster => (Name: clusters.Names[cluster], With: Confusion.Of(result, cluster).ToArray()))
                .Where(cluster => cluster.With is not []).ToArray();
            var details = mixed.Take(MostExplained)
                .Select(cluster => cluster with { With = mixed.Length > 2 ? cluster.With[..1] : cluster.With })
                .Select(cluster => $" Cluster {cluster.Name} gets confused with {Listed(cluster.With)}.")
                .Append(mixed.Length > MostExplained ? " The table of clusters has the rest." : "");
            yield return new(
                verdict, $"{own.Length} {verdict}",
                $"{Named(own)} {(own.Length == 1 ? one : many)}.{string.Concat(details)}");
        }
    }

    private static IEnumerable<Statement> Cells(Result result)
    {
        if (result.Cells is not { } cells) yield break;
        if (result.Clusters.Count > 1 && cells.Find("confidence")?.Numbers is { } confidence
            && confidence.Count(double.IsFinite) is > 0 and var rated)
        {
            var unsure = confidence.Count(value => value < Unsure);
            yield return new("note", "Cells", unsure == 0
                ? $"Every clustered cell has a confidence of {Unsure} or more."
                : $"{Counted(unsure, "cell")} ({Share(unsure, rated)}) {(unsure == 1 ? "has" : "have")} a confidence "
                    + $"below {Unsure}, and could as well belong elsewhere.");
        }

        var filtered = 0;
        if (cells.Find("qc")?.Factor is { } fates)
        {
            var failures = fates.Levels.Zip(fates.Groups.Sizes()).Where(fate => fate.First != "pass").ToArray();
            filtered = failures.Sum(fate => fate.Second);
            var reasons = failures
                .SelectMany(fate => fate.First.Split(',').Select(reason => (Reason: reason, Cells: fate.Second)))
                .GroupBy(fate => fate.Reason, (reason, own) => (Reason: reason, Cells: own.Sum(fate => fate.Cells)))
                .OrderByDescending(fate => fate.Cells).ToArray();
            yield return new("note", "Filtered", filtered == 0
                ? $"None of the {cells.Rows:N0} cells."
                : $"{filtered:N0} of {cells.Rows:N0} cells ({Share(filtered, cells.Rows)}): "
                    + Listed([.. reasons.Select(
                        fate => $"{fate.Cells:N0} {Reasons.GetValueOrDefault(fate.Reason, fate.Reason)}")])
                    + (reasons.Sum(fate => fate.Cells) > filtered ? "; some fail several rules." : "."));
        }
        if (result.Clusters.OfCells?.Codes.Count(code => code < 0) - filtered is > 0 and var unassigned)
            yield return new(
                "note", "Unassigned", $"{Counted(unassigned, "cell")} ({Share(unassigned, cells.Rows)}) in no cluster.");
    }

    /// <summary>Their names, with three or more numbers in a row shortened to such as 4–9.</summary>
    private static string[] InRanges(Clusters clusters, int[] own)
    {
        // Numbers in a row lie equally far from their places; a name is like no other.
        long[] offsets = [.. own.Select((cluster, at) =>
            int.TryParse(clusters.Names[cluster], out var number) ? number - at : long.MinValue + at)];
        return [.. Axis.Runs(offsets).Select(run => Array.ConvertAll(own[run.Start..run.End], cluster => clusters.Names[cluster]))
            .SelectMany(names => names.Length < 3 ? names : [$"{names[0]}–{names[^1]}"])];
    }

    private static string Counted(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string Share(int part, int whole) => part * 1000L < whole ? "under 0.1%" : $"{100.0 * part / whole:F1}%";

    private static string Listed(string[] items) => items.Length switch
    {
        1 => items[0],
        > MostListed => $"{string.Join(", ", items[..MostListed])} and others",
        _ => $"{string.Join(", ", items[..^1])} and {items[^1]}",
    };
}
