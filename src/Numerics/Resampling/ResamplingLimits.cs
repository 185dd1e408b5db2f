using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Resampling;

/// <summary>Refuses, before any work, a resampling that cannot succeed or would not be practical.</summary>
internal static class ResamplingLimits
{
    // Squares and their sums must stay finite.
    private const double LargestValue = float.MaxValue;

    /// <summary>
    /// Checks the shape of the data, with 0 features for an input of distances, and returns the memory that one replicate takes.
    /// </summary>
    public static long Require(int cells, int features, IReadOnlyList<Variant> variants, ResamplingOptions options, long memory)
    {
        ArgumentOutOfRangeException.ThrowIfZero(variants.Count);
        if (options.Share is not (> 0 and <= 1))
            throw new UnsuitableDataException($"--p-item must be above 0 and at most 1, not {options.Share}.");
        if (options.Ks.Length == 0 || options.Ks.Min() < 2)
            throw new UnsuitableDataException("Every value of --k must be at least 2.");
        if (features == 0 && options.Preparation is not null)
            throw new UnsuitableDataException("Distances cannot be prepared. Use --prep-data none, or give features.");

        var (drawn, k) = (options.Drawn(cells), options.Ks.Max());
        if (options.Preparation?.Type == PreparationType.Tsne) features = 2;
        return variants.Select(variant => variant.Clusterer).Max(clusterer =>
        {
            if (Objection(clusterer, drawn, features, k) is { } objection) throw new UnsuitableDataException(objection);
            var bytes = clusterer.Bytes(drawn, features, k);
            return bytes <= memory ? bytes : throw new UnsuitableDataException(
                $"The algorithm '{clusterer.Name}' needs about {bytes >> 20:N0} MiB for a subsample of {drawn:N0} cells, and "
                + $"{memory >> 20:N0} MiB are allowed. Raise --memory, or use --sample.");
        });
    }

    /// <summary>Checks the values, while a cell can still be named by its place in the input.</summary>
    public static void RequireValues(Observations cells, IReadOnlyList<Variant> variants, ResamplingOptions options)
    {
        // Preparation drops the cells with missing values, and the distances of R's dist pass over them.
        var strict = options.Preparation is null ? variants.FirstOrDefault(variant => !variant.Clusterer.UsesDistances) : null;
        var at =
            Array.FindIndex(cells.Values, value => Math.Abs(value) > LargestValue || (strict is not null && double.IsNaN(value)));
        if (at >= 0)
        {
            var fault = double.IsNaN(cells.Values[at])
                ? $"missing, which '{strict!.Name}' cannot use. Remove the cell, or let --prep-data drop it."
                : $"{cells.Values[at]}, which is too large. Correct it, or scale the values.";
            throw new UnsuitableDataException($"Feature {at % cells.Features + 1} of cell {at / cells.Features + 1} is {fault}");
        }
        if (options.Preparation is null && variants.Any(variant => DistanceCatalogue.IsCorrelation(variant.Distance)))
            CorrelationDistances.RequireVariation(cells);
    }

    /// <summary>Why a clusterer cannot take subsamples of this shape, or null.</summary>
    public static string? Objection(IClusterer clusterer, int drawn, int features, int k)
    {
        var reason =
            k >= drawn ? $"k must be below the {drawn:N0} cells of a subsample, not {k}. Lower --k, or raise --p-item."
            : features == 0 && !clusterer.UsesDistances
                ? "It needs features, and the input is distances. Choose hc, diana or pam."
            : drawn > clusterer.MaxCells
                ? $"It takes at most {clusterer.MaxCells:N0} cells, and a subsample has {drawn:N0}. "
                    + $"Use --sample {clusterer.MaxCells}, or another algorithm such as km."
            : clusterer.Objection(drawn, features, k);
        return reason is null ? null : $"The algorithm '{clusterer.Name}' cannot run. {reason}";
    }
}
