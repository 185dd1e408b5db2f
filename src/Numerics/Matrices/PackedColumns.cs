using System.Numerics;
using System.Runtime.InteropServices;

namespace ScClust.Numerics.Matrices;

/// <summary>
/// The stored form of one chunk of cells: compressed sparse columns in the narrowest types that lose nothing.
/// One array of row indices and one of values is in use; the others are empty.
/// </summary>
internal sealed record PackedColumns(
    int Rows, int[] Offsets, ushort[] UInt16Rows, int[] Int32Rows,
    byte[] ByteValues, ushort[] UInt16Values, float[] SingleValues, double[] DoubleValues)
{
    public int Columns => Offsets.Length - 1;

    public int NonZeros => Offsets[^1];

    /// <summary>Checks and copies columns whose offsets start at 0 and whose row indices strictly ascend.</summary>
    public static PackedColumns Pack(
        int rows, ReadOnlySpan<int> offsets, ReadOnlySpan<int> rowIndices, ReadOnlySpan<double> values)
    {
        CompressedLayout.Check(rows, offsets, rowIndices, values.Length);
        var fewRows = rows <= ushort.MaxValue + 1;
        var type = Narrowing.NarrowestType(values);
        return new(
            rows, offsets.ToArray(),
            fewRows ? Narrowing.ToUInt16(rowIndices) : [],
            fewRows ? [] : rowIndices.ToArray(),
            type == TypeCode.Byte ? Narrowing.To<byte>(values) : [],
            type == TypeCode.UInt16 ? Narrowing.To<ushort>(values) : [],
            type == TypeCode.Single ? Narrowing.To<float>(values) : [],
            type == TypeCode.Double ? values.ToArray() : []);
    }

    /// <summary>The values of a matrix that are not zero.</summary>
    public static PackedColumns Of(Matrix matrix)
    {
        var (offsets, rows, values) = (new int[matrix.Columns + 1], new List<int>(), new List<double>());
        var reader = matrix.Read(Axis.Columns, order: Arrays.Sequence(matrix.Columns));
        for (var column = 0; column < matrix.Columns; offsets[++column] = rows.Count)
        {
            var entries = reader.Sparse(column);
            for (var i = 0; i < entries.Count; i++)
            {
                if (entries.Values[i] == 0) continue;
                rows.Add(entries.Indices[i]);
                values.Add(entries.Values[i]);
            }
        }
        return Pack(matrix.Rows, offsets, CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(values));
    }

    /// <summary>A matrix over these arrays; nothing is copied.</summary>
    public Matrix AsMatrix() => Int32Rows.Length > 0 ? Over(Int32Rows) : Over(UInt16Rows);

    private Matrix Over<TIndex>(TIndex[] rows) where TIndex : unmanaged, IBinaryInteger<TIndex>
    {
        return ByteValues.Length > 0 ? With(ByteValues)
            : UInt16Values.Length > 0 ? With(UInt16Values)
            : SingleValues.Length > 0 ? With(SingleValues)
            : With(DoubleValues);

        Matrix With<TValue>(TValue[] values) where TValue : unmanaged, INumberBase<TValue> =>
            new CompressedMatrix<TIndex, TValue>(Axis.Columns, Rows, Offsets, rows, values);
    }
}
