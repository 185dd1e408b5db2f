using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Matrices;

/// <summary>What a matrix should hold, stated without the matrix layer.</summary>
internal sealed record Table(int Rows, int Columns, Func<int, int, double> At)
{
    /// <summary>Whole numbers from 1 to 100 at a density of 0.3.</summary>
    public static Table Random(int rows, int columns, int seed = 0)
    {
        var random = new SeededRandom(seed, "table");
        double[] values =
            [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextDouble() < 0.3 ? 1 + random.Next(100) : 0)];
        return new(rows, columns, (row, column) => values[row * columns + column]);
    }

    public int Count(Axis axis) => axis == Axis.Rows ? Rows : Columns;

    public double Along(Axis axis, int index, int position) => axis == Axis.Rows ? At(index, position) : At(position, index);

    public Table Map(Func<double, int, int, double> function) =>
        this with { At = (row, column) => function(At(row, column), row, column) };

    public Table Pick(Axis axis, int[] picks) => axis == Axis.Rows
        ? new(picks.Length, Columns, (row, column) => At(picks[row], column))
        : new(Rows, picks.Length, (row, column) => At(row, picks[column]));

    public Table Part(Axis axis, int[] sizes, int part) => Pick(axis, [.. Enumerable.Range(sizes[..part].Sum(), sizes[part])]);

    public DenseMatrix Dense(Axis major) => new(Rows, Columns, major, [.. Entries(major).Select(entry => entry.Value)]);

    /// <summary>Compressed storage that also stores some of the zeros.</summary>
    public (int[] Offsets, int[] Indices, double[] Values) Compress(Axis major)
    {
        var stored = Entries(major).Where(entry => entry.Value != 0 || (entry.Index + entry.Position) % 7 == 0).ToArray();
        return (
            [.. Enumerable.Range(0, Count(major) + 1).Select(index => stored.Count(entry => entry.Index < index))],
            [.. stored.Select(entry => entry.Position)], [.. stored.Select(entry => entry.Value)]);
    }

    public Matrix Sparse(Axis major)
    {
        var (offsets, indices, values) = Compress(major);
        return new CompressedMatrix<int, double>(Rows, Columns, major, offsets, indices, values);
    }

    public Matrix Packed()
    {
        var (offsets, indices, values) = Compress(Axis.Columns);
        return PackedColumns.Pack(Rows, offsets, indices, values).AsMatrix();
    }

    public IEnumerable<(int Index, int Position, double Value)> Entries(Axis major) =>
        from index in Enumerable.Range(0, Count(major))
        from position in Enumerable.Range(0, Count(major.Other()))
        select (index, position, Along(major, index, position));
}
