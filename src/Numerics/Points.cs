using ScClust.Numerics.Matrices;

namespace ScClust.Numerics;

/// <summary>Cells as points, such as principal components or map coordinates. Each point's coordinates are contiguous.</summary>
/// <param name="Dimensions">Coordinates per point, at least 1.</param>
/// <param name="Values">The coordinates, point after point.</param>
public sealed record Points(int Dimensions, float[] Values)
{
    /// <summary>The number of points.</summary>
    public int Count => Values.Length / Dimensions;

    /// <summary>The coordinates of one point.</summary>
    public ReadOnlySpan<float> this[int point] => Values.AsSpan(point * Dimensions, Dimensions);

    /// <summary>Joins sets of points end to end.</summary>
    public static Points Concat(IReadOnlyList<Points> parts)
    {
        ArgumentOutOfRangeException.ThrowIfZero(parts.Count);
        if (parts.Any(part => part.Dimensions != parts[0].Dimensions))
            throw new ArgumentException("All parts must have the same dimensions.", nameof(parts));
        return new(parts[0].Dimensions, Arrays.Concat(parts.Select(part => part.Values)));
    }

    /// <summary>Copies the given points, in the given order.</summary>
    public Points Subset(ReadOnlySpan<int> points)
    {
        var values = new float[checked(points.Length * Dimensions)];
        for (var i = 0; i < points.Length; i++) this[points[i]].CopyTo(values.AsSpan(i * Dimensions));
        return new(Dimensions, values);
    }

    /// <summary>Copies the given columns of a matrix.</summary>
    internal static Points OfColumns(Matrix matrix, int[] columns)
    {
        var (reader, values) = (matrix.Read(Axis.Columns), new float[checked(columns.Length * matrix.Rows)]);
        for (var point = 0; point < columns.Length; point++)
        {
            var entries = reader.Sparse(columns[point]);
            for (int i = 0, start = point * matrix.Rows; i < entries.Count; i++) values[start + entries.Indices[i]] =
                (float)entries.Values[i];
        }
        return new(matrix.Rows, values);
    }

    /// <summary>The mean of the given points.</summary>
    internal double[] Mean(ReadOnlySpan<int> points)
    {
        var mean = new double[Dimensions];
        foreach (var point in points)
        {
            var values = this[point];
            for (var axis = 0; axis < values.Length; axis++) mean[axis] += values[axis];
        }
        foreach (ref var sum in mean.AsSpan()) sum /= points.Length;
        return mean;
    }

    /// <summary>A matrix over the same values, with a column for each point.</summary>
    internal Matrix AsMatrix() => new Matrices.Views.PointColumns(this);

    /// <summary>Moves the points so that their mean is the origin.</summary>
    public Points Centred()
    {
        var mean = Mean(Arrays.Sequence(Count));
        return this with { Values = [.. Values.Select((value, at) => (float)(value - mean[at % Dimensions]))] };
    }

    /// <summary>Scales each point to length 1, so that distance compares direction alone. The origin stays where it is.</summary>
    public Points ToUnitLength()
    {
        var values = new float[Values.Length];
        for (var start = 0; start < values.Length; start += Dimensions)
        {
            double squares = 0;
            for (var i = start; i < start + Dimensions; i++) squares += (double)Values[i] * Values[i];
            var scale = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
            for (var i = start; i < start + Dimensions; i++) values[i] = (float)(Values[i] * scale);
        }
        return new(Dimensions, values);
    }
}
