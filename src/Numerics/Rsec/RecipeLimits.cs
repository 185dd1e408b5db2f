using ScClust.Numerics.Distances;
using ScClust.Numerics.Resampling;

namespace ScClust.Numerics.Rsec;

/// <summary>Refuses, before any work, a clustering that cannot succeed or would not be practical.</summary>
internal static class RecipeLimits
{
    /// <summary>Distances between rows take cubic time.</summary>
    private const int MostRowCells = 5000;

    /// <summary>Returns the memory of one round. There are 0 features unless the input has some.</summary>
    public static long Require(
        Recipe recipe, int cells, int features, FunctionOptions options, ClusterFunctions functions, long memory)
    {
        var (_, main, _, subsample, _) = recipe.Sequential is { } search ? recipe.At(search.K0 + 1) : recipe;
        if ((main.Distance ?? subsample?.Distance) is { } distance) functions.Distance(distance, options);
        var function = functions.Find(main.Function);
        var ks = function.UsesK ? main.Ks(cells) : [1];
        if (ks.Length == 0) throw new UnsuitableDataException($"No k to try is below the {cells:N0} cells. Lower --k-range.");
        var bytes =
            Bytes(function, ks.Max(), cells, subsample is null ? features : 0, function.UsesK && main.NeedsWidths, options);
        if (subsample is not null)
        {
            var drawn = subsample.Drawn(cells);
            if (drawn == cells && subsample.Classify == Classify.OutOfSample)
                throw new UnsuitableDataException("A subsample of all cells leaves none out to label. Lower --samp-p.");
            bytes = Math.Max(bytes, Bytes(functions.Find(subsample.Function), subsample.K ?? 1, drawn, features, false, options))
                + 4L * sizeof(ushort) * cells * subsample.Replicates;
        }
        return bytes <= memory ? bytes : throw new UnsuitableDataException(
            $"Clustering {cells:N0} cells in this way needs about {bytes >> 20:N0} MiB, and {memory >> 20:N0} MiB are allowed. "
            + "Raise --memory, or use --sample.");
    }

    private static long Bytes(ClusterFunction function, int k, int cells, int features, bool widths, FunctionOptions options)
    {
        if (k >= cells)
            throw new UnsuitableDataException(
                $"{function.Name} cannot make {k} clusters of {cells:N0} cells. Lower --k, or cluster more cells at a time.");
        if (function.Clusterer is { } clusterer && ResamplingLimits.Objection(clusterer, cells, features, k) is { } objection)
            throw new UnsuitableDataException(objection);
        var byRows = function.Name == "hierarchical01" && options.Tree == TreeDistance.Dist;
        var (pairs, most) = (widths || function.UsesDistances, byRows ? MostRowCells : ClusterFunction.MostPairedCells);
        if (pairs && cells > most)
            throw new UnsuitableDataException(
                $"{(function.UsesDistances ? function.Name : "The silhouette")} needs all pairs of at most {most:N0} cells, "
                + $"and there are {cells:N0}. Use --sample {most} or less.");
        return Math.Max(
            function.Clusterer?.Bytes(cells, features, k) ?? 0,
            3L * sizeof(double) * cells * features + (pairs ? (byRows ? 6 : 2) * DistanceMatrix.Bytes(cells) : 0));
    }
}
