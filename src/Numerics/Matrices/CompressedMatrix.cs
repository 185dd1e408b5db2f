using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Matrices;

/// <summary>
/// Compressed sparse rows or columns. One holds fewer than 2^31 entries; bind several, or use chunks, for more.
/// </summary>
/// <typeparam name="TIndex">The type of the stored indices.</typeparam>
/// <typeparam name="TValue">The type of the stored values, which are read as <see cref="double"/>.</typeparam>
public sealed class CompressedMatrix<TIndex, TValue> : Matrix
    where TIndex : unmanaged, IBinaryInteger<TIndex>
    where TValue : unmanaged, INumberBase<TValue>
{
    private readonly int[] _offsets;
    private readonly TIndex[] _indices;
    private readonly TValue[] _values;

    /// <summary>Checks and wraps the arrays, which must not change afterwards.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="major">Whether the stored vectors are rows or columns.</param>
    /// <param name="offsets">Where each vector's entries start, and then the number of entries.</param>
    /// <param name="indices">Each entry's position in its vector, strictly ascending within the vector.</param>
    /// <param name="values">Each entry's value.</param>
    public CompressedMatrix(int rows, int columns, Axis major, int[] offsets, TIndex[] indices, TValue[] values)
        : this(major, major == Axis.Rows ? columns : rows, offsets, indices, values)
    {
        if (Rows != rows || Columns != columns)
            throw new ArgumentException($"There must be one offset more than there are {major.Name()}.", nameof(offsets));
        CompressedLayout.Check<TIndex>(Count(major.Other()), offsets, indices, values.Length);
    }

    /// <summary>Wraps arrays that are known to be well formed.</summary>
    internal CompressedMatrix(Axis major, int length, int[] offsets, TIndex[] indices, TValue[] values)
    {
        (Rows, Columns) = major.Shape(offsets.Length - 1, length);
        (PreferredAxis, _offsets, _indices, _values) = (major, offsets, indices, values);
    }

    /// <inheritdoc/>
    public override int Rows { get; }

    /// <inheritdoc/>
    public override int Columns { get; }

    /// <inheritdoc/>
    public override bool IsSparse => true;

    /// <inheritdoc/>
    public override Axis PreferredAxis { get; }

    /// <inheritdoc/>
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order) =>
        axis != PreferredAxis ? new AcrossReader(this, extent)
        : extent.IsBlock ? new BlockReader(this, extent)
        : new ListReader(this, extent);

    /// <summary>The entries of one stored vector that lie between the ends of an extent.</summary>
    private Range Within(int index, Extent extent)
    {
        int start = _offsets[index], end = _offsets[index + 1];
        if (extent.Start > 0) start = Find(start, end, extent.Start);
        if (extent.End < Count(PreferredAxis.Other())) end = Find(start, end, extent.End);
        return start..end;
    }

    private int Find(int start, int end, int index) =>
        start + CompressedLayout.LowerBound<TIndex>(_indices.AsSpan(start..end), index);

    private sealed class BlockReader(CompressedMatrix<TIndex, TValue> matrix, Extent extent) : SparseReader(extent)
    {
        private int[] _indices = [];
        private double[] _values = [];

        public override SparseVector Sparse(int index)
        {
            var entries = matrix.Within(CheckIndex(index, matrix._offsets.Length - 1), Extent);
            return new(
                Widening.ToInt32<TIndex>(matrix._indices.AsSpan(entries), ref _indices),
                Widening.ToDouble<TValue>(matrix._values.AsSpan(entries), ref _values));
        }
    }

    private sealed class ListReader : SparseReader
    {
        private readonly CompressedMatrix<TIndex, TValue> _matrix;
        private readonly byte[] _wanted;
        private int[] _indices = [];
        private double[] _values = [];

        public ListReader(CompressedMatrix<TIndex, TValue> matrix, Extent extent) : base(extent)
        {
            _matrix = matrix;
            _wanted = new byte[extent.End];
            foreach (var index in extent.Indices) _wanted[index] = 1;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override SparseVector Sparse(int index)
        {
            var entries = _matrix.Within(CheckIndex(index, _matrix._offsets.Length - 1), Extent);
            ReadOnlySpan<TIndex> stored = _matrix._indices.AsSpan(entries);
            ReadOnlySpan<TValue> storedValues = _matrix._values.AsSpan(entries);
            var indices = Scratch.Take(ref _indices, stored.Length);
            indices = indices[..FindWanted(stored, _wanted, indices)];
            var values = Scratch.Take(ref _values, indices.Length);
            for (var i = 0; i < indices.Length; i++)
            {
                var place = indices[i];
                values[i] = double.CreateTruncating(storedValues[place]);
                indices[i] = int.CreateTruncating(stored[place]);
            }
            return new(indices, values);
        }

        // Every place is written and only a wanted one is kept, as a branch here could not be predicted.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static int FindWanted(ReadOnlySpan<TIndex> stored, ReadOnlySpan<byte> wanted, Span<int> places)
        {
            var count = 0;
            for (var i = 0; i < stored.Length; i++)
            {
                places[count] = i;
                count += wanted[int.CreateTruncating(stored[i])];
            }
            return count;
        }
    }

    /// <summary>Reads across the stored vectors. A cursor in each makes the next index cheap; a jump is a search.</summary>
    private sealed class AcrossReader(CompressedMatrix<TIndex, TValue> matrix, Extent extent) : SparseReader(extent)
    {
        private readonly int[] _cursors = [.. extent.Indices.ToArray().Select(vector => matrix._offsets[vector])];
        private readonly int[] _indices = new int[extent.Length];
        private readonly double[] _values = new double[extent.Length];
        private int _previous = -1;

        public override SparseVector Sparse(int index)
        {
            CheckIndex(index, matrix.Count(matrix.PreferredAxis.Other()));
            var vectors = Extent.Indices;
            var count = 0;
            for (var i = 0; i < vectors.Length; i++)
            {
                // A cursor rests on the first entry beyond the previous index.
                int at = _cursors[i], end = matrix._offsets[vectors[i] + 1];
                if (index <= _previous) at = matrix.Find(matrix._offsets[vectors[i]], at, index);
                else if (at < end && int.CreateTruncating(matrix._indices[at]) < index) at = matrix.Find(at, end, index);
                if (at < end && int.CreateTruncating(matrix._indices[at]) == index)
                {
                    _indices[count] = vectors[i];
                    _values[count++] = double.CreateTruncating(matrix._values[at++]);
                }
                _cursors[i] = at;
            }
            _previous = index;
            return new(_indices.AsSpan(0, count), _values.AsSpan(0, count));
        }
    }
}
