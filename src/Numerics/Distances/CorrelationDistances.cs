using System.Numerics.Tensors;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Distances;

/// <summary>1 - r between cells, or 1 - |r|, which makes opposite cells neighbours.</summary>
internal static class CorrelationDistances
{
    public static DistanceMatrix Pearson(Observations cells, bool absolute)
    {
        RequireVariation(cells);
        var units = cells with { Values = [.. cells.Values] };
        for (var cell = 0; cell < units.Count; cell++)
        {
            var row = units.Row(cell);
            Rows.Centre(row);
            TensorPrimitives.Divide(row, Math.Sqrt(DoubleVectors.Dot(row, row)), row);
        }
        // Between centred unit vectors the squared distance is 2 (1 - r); unlike a dot product it puts twins at exactly 0.
        var matrix = CoordinateDistances.SquaredEuclidean(units);
        foreach (ref var value in matrix.Values.AsSpan())
        {
            value = Math.Min(value / 2, 2);
            if (absolute) value = Math.Min(value, 2 - value);
        }
        return matrix;
    }

    public static DistanceMatrix Spearman(Observations cells, bool absolute)
    {
        RequireVariation(cells);
        var (ranks, sorter) = (Observations.Zeros(cells.Count, cells.Features), new StableSorter());
        for (var cell = 0; cell < cells.Count; cell++) sorter.MeanRanks(cells[cell], ranks.Row(cell));
        return Pearson(ranks, absolute);
    }

    /// <summary>Refuses a cell that has no correlation with any other.</summary>
    public static void RequireVariation(Observations cells)
    {
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var fault = cells[cell].Contains(double.NaN) ? "a missing value"
                : !cells[cell].ContainsAnyExcept(cells[cell][0]) ? "the same value for every feature"
                : null;
            if (fault is not null)
                throw new UnsuitableDataException(
                    $"Cell {cell + 1} of the {cells.Count} to be compared has {fault}, so it has no correlation. "
                    + "Remove it or choose another distance.");
        }
    }
}
