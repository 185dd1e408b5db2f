using System.Runtime.InteropServices;

namespace ScClust.Numerics.Matrices;

/// <summary>Copies into a storage form. The source is read once, in its preferred direction.</summary>
public static class MatrixConversions
{
    /// <summary>Stores every value, with each row or each column contiguous.</summary>
    public static DenseMatrix ToDense(this Matrix matrix, Axis major)
    {
        if ((long)matrix.Rows * matrix.Columns > Array.MaxLength)
            throw new ArgumentException(
                $"{matrix.Rows} by {matrix.Columns} values exceed one array; convert subsets.", nameof(matrix));
        var values = new double[matrix.Rows * matrix.Columns];
        var (axis, length) = (matrix.PreferredAxis, matrix.Count(major.Other()));
        var (vectorStep, valueStep) = axis == major ? (length, 1) : (1, length);
        var reader = matrix.Read(axis, order: Arrays.Sequence(matrix.Count(axis)));
        for (var index = 0; index < matrix.Count(axis); index++)
        {
            var vector = reader.Dense(index);
            for (var i = 0; i < vector.Length; i++) values[index * vectorStep + i * valueStep] = vector[i];
        }
        return new(matrix.Rows, matrix.Columns, major, values);
    }

    /// <summary>Stores the values that are not zero, as compressed rows or columns.</summary>
    public static CompressedMatrix<int, double> ToCompressed(this Matrix matrix, Axis major)
    {
        var axis = matrix.PreferredAxis;
        var reader = matrix.Read(axis, order: Arrays.Sequence(matrix.Count(axis)));
        List<int> vectors = [], positions = [];
        List<double> values = [];
        for (var index = 0; index < matrix.Count(axis); index++)
        {
            var entries = reader.Sparse(index);
            for (var i = 0; i < entries.Count; i++)
            {
                if (entries.Values[i] == 0) continue;
                vectors.Add(index);
                positions.Add(entries.Indices[i]);
                values.Add(entries.Values[i]);
            }
        }
        var (majors, minors) = axis == major ? (vectors, positions) : (positions, vectors);
        return Compress(
            matrix.Rows, matrix.Columns, major,
            CollectionsMarshal.AsSpan(majors), CollectionsMarshal.AsSpan(minors), CollectionsMarshal.AsSpan(values));
    }

    /// <summary>Builds compressed rows or columns from entries in any order. No position may be given twice.</summary>
    public static CompressedMatrix<int, double> FromTriplets(
        int rows, int columns, Axis major,
        ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        if (rowIndices.Length != values.Length || columnIndices.Length != values.Length)
            throw new ArgumentException("Each value needs one row index and one column index.", nameof(values));
        for (var i = 0; i < values.Length; i++)
            if ((uint)rowIndices[i] >= rows || (uint)columnIndices[i] >= columns)
                throw new ArgumentException($"Entry {i} lies outside the {rows} rows and {columns} columns.", nameof(values));

        var majors = major == Axis.Rows ? rowIndices : columnIndices;
        var minors = major == Axis.Rows ? columnIndices : rowIndices;
        var byMinor = Buckets.Of(minors, major == Axis.Rows ? columns : rows);
        return Compress(rows, columns, major, byMinor.Arrange(majors), byMinor.Arrange(minors), byMinor.Arrange(values));
    }

    /// <summary>Groups entries whose minor indices already ascend within each major one.</summary>
    private static CompressedMatrix<int, double> Compress(
        int rows, int columns, Axis major, ReadOnlySpan<int> majors, ReadOnlySpan<int> minors, ReadOnlySpan<double> values)
    {
        var byMajor = Buckets.Of(majors, major == Axis.Rows ? rows : columns);
        return new(rows, columns, major, byMajor.Offsets, byMajor.Arrange(minors), byMajor.Arrange(values));
    }
}
