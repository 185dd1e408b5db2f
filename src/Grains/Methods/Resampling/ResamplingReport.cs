using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Resampling;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>What resampling consensus says of itself in the report.</summary>
internal static class ResamplingReport
{
    private const int TrackedCells = 200;

    public static ReportParts Of(ResamplingRequest request, IEnumerable<string> variants, Recommendation chosen)
    {
        var (options, ks) = (request.Resampling, request.Resampling.Ks);
        var prepared = (request.Preparation ?? options.Preparation) is { } how
            ? $"Features were prepared {(request.Preparation is null ? "in each subsample" : "once")} "
                + $"({how.Type.ToString().ToLowerInvariant()}). "
            : "";
        var methods =
            $"{prepared}Cells were clustered by resampling consensus: "
            + $"{request.Replicates:N0} subsamples of {100 * options.Share:0.#}% of the "
            + $"cells (seed {options.Seed}) were each clustered with {string.Join(", ", variants)} for k = {ks[0]}"
            + $"{(ks.Length > 1 ? $" to {ks[^1]}" : "")}. Classes were cut from an average-linkage tree on "
            + $"{(request.Tree == ClassTree.Rows ? "the distance between rows of the consensus matrix" : "1 - consensus")}. "
            + $"{chosen.Reason}";
        return new(methods,
        [
            new("consensus-matrices", "Consensus matrix for each k",
                "How often two cells fell together, for cells taken evenly from each class. Clean blocks mean a stable k.",
                SectionKind.HeatMap,
                "heat_maps.tsv") { Panel = "k", Blocks = "class", Scale = ColourScale.Shares, ColourLabel = "consensus" },
            new("cdf", "Consensus CDF",
                "The share of pairs up to each consensus. A flat middle means that few pairs are ambiguous.",
                SectionKind.Lines, "cdf.tsv") { X = "consensus", Y = "cdf", Colour = "k", Panel = "algorithm" },
            new("pac", "Ambiguous pairs",
                "The share of pairs whose consensus is neither low nor high. It tends to fall with k even without clusters.",
                SectionKind.Lines,
                "pac.tsv") { X = "k", Y = "pac", YLabel = "PAC", Colour = "algorithm", XMark = chosen.K > 1 ? chosen.K : null },
            new("tracking", "Tracking plot",
                "The class of each cell (columns) as k grows. Cells that keep changing colour are unstable.",
                SectionKind.HeatMap,
                "tracking.tsv") { Y = "k", Scale = ColourScale.Categories, XLabel = "cells", ColourLabel = "class" },
        ]);
    }

    /// <summary>
    /// Evenly spaced cells in each row. A class hands its colour on to the next row's that gets most of its cells.
    /// </summary>
    public static Table Tracking(Column rows, Clustering[] classes)
    {
        var (colours, used) = (new int[classes.Length][], 0);
        for (var at = 0; at < classes.Length; at++)
        {
            colours[at] = [.. Enumerable.Repeat(-1, classes[at].Clusters)];
            var shared = at == 0 ? null : new Contingency(classes[at - 1], classes[at]);
            for (var earlier = 0; earlier < shared?.RowSums.Length && colours[at].Length > 0; earlier++)
                if (shared[earlier].IndexOf(shared[earlier].ToArray().Max()) is var heir && colours[at][heir] < 0)
                    colours[at][heir] = colours[at - 1][earlier];
            colours[at] = Array.ConvertAll(colours[at], colour => colour < 0 ? used++ : colour);
        }
        var order = classes.Reverse().Aggregate(
            Arrays.Sequence(classes[0].Labels.Length), (cells, own) => [.. cells.OrderBy(cell => own.Labels[cell])]);
        return new("tracking.tsv",
        [
            rows,
            .. Evenly(order, TrackedCells).Select((cell, place) => ResultTables.Labels(
                $"c{place + 1}",
                [.. classes.Select((own, at) => own.Labels[cell] == Clustering.Absent ? -1 : colours[at][own.Labels[cell]])])),
        ]);
    }

    public static int[] Evenly(int[] cells, int most) => cells.Length <= most
        ? cells
        : [.. Enumerable.Range(0, most).Select(place => cells[(2 * place + 1) * cells.Length / (2 * most)])];
}
