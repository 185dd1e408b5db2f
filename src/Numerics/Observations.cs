using ScClust.Numerics.Matrices;

namespace ScClust.Numerics;

/// <summary>
/// Cells as rows of features in double precision, which the classic clusterers need to agree with their originals.
/// NaN stands for a missing value.
/// </summary>
/// <param name="Features">Values per cell, at least 1.</param>
/// <param name="Values">The values, cell after cell.</param>
public sealed record Observations(int Features, double[] Values)
{
    /// <summary>The number of cells.</summary>
    public int Count => Values.Length / Features;

    /// <summary>The features of one cell.</summary>
    public ReadOnlySpan<double> this[int cell] => Values.AsSpan(cell * Features, Features);

    /// <summary>Widens points.</summary>
    public static Observations Of(Points points) =>
        new(points.Dimensions, Array.ConvertAll(points.Values, value => (double)value));

    /// <summary>Copies the given cells, in the given order.</summary>
    public Observations Subset(ReadOnlySpan<int> cells) => SubsetInto(Zeros(cells.Length, Features), cells);

    internal Observations SubsetInto(Observations target, ReadOnlySpan<int> cells)
    {
        for (var i = 0; i < cells.Length; i++) this[cells[i]].CopyTo(target.Row(i));
        return target;
    }

    /// <summary>Copies the given columns of a matrix.</summary>
    internal static Observations OfColumns(Matrix matrix, int[] columns)
    {
        var (reader, cells) = (matrix.Read(Axis.Columns), Zeros(columns.Length, matrix.Rows));
        for (var cell = 0; cell < columns.Length; cell++) reader.Dense(columns[cell]).CopyTo(cells.Row(cell));
        return cells;
    }

    internal Span<double> Row(int cell) => Values.AsSpan(cell * Features, Features);

    internal static Observations Zeros(int cells, int features) => new(features, new double[checked(cells * features)]);

    /// <summary>A row per feature.</summary>
    internal Observations Transposed()
    {
        var (cells, values) = (Count, new double[Values.Length]);
        for (var cell = 0; cell < cells; cell++)
            for (var feature = 0; feature < Features; feature++)
                values[feature * cells + cell] = Values[cell * Features + feature];
        return new(cells, values);
    }
}
