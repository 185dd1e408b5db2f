using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Matrices.Views;

internal sealed class SubsetView(Matrix parent, Axis along, int[] picks)
    : View(along.Shape(picks.Length, parent.Count(along.Other())), parent.IsSparse, parent.PreferredAxis)
{
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order)
    {
        if (axis == along)
            return new PickingReader(parent.Read(axis, extent, order?.Select(index => picks[index]).ToArray()), picks);

        int[] wanted = [.. extent.Indices.ToArray().Select(index => picks[index])];
        var ascends = CompressedLayout.Ascends<int>(wanted);
        var source = Extent.Of(ascends ? wanted : [.. wanted.Distinct().Order()]);
        var reader = parent.Read(axis, source, order);
        return ascends ? new RenumberingReader(reader, source, extent) : new ShufflingReader(reader, source, extent, wanted);
    }

    private sealed class PickingReader(MatrixReader parent, int[] picks) : MatrixReader
    {
        public override ReadOnlySpan<double> Dense(int index) => parent.Dense(Pick(index));

        public override SparseVector Sparse(int index) => parent.Sparse(Pick(index));

        private int Pick(int index) => picks[CheckIndex(index, picks.Length)];
    }

    /// <summary>The parent gives the right values in the right order; only their indices change.</summary>
    private sealed class RenumberingReader : MatrixReader
    {
        private readonly MatrixReader _parent;
        private readonly int[] _numbers, _indices;

        public RenumberingReader(MatrixReader parent, Extent source, Extent extent)
        {
            (_parent, _numbers, _indices) = (parent, new int[source.End], new int[extent.Length]);
            for (var i = 0; i < extent.Length; i++) _numbers[source.Indices[i]] = extent.Indices[i];
        }

        public override ReadOnlySpan<double> Dense(int index) => _parent.Dense(index);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override SparseVector Sparse(int index)
        {
            var entries = _parent.Sparse(index);
            ReadOnlySpan<int> old = entries.Indices, numbers = _numbers;
            var indices = _indices.AsSpan(0, old.Length);
            for (var i = 0; i < old.Length; i++) indices[i] = numbers[old[i]];
            return new(indices, entries.Values);
        }
    }

    /// <summary>Copies each of the parent's entries to all its places; a bit set orders them without a sort.</summary>
    private sealed class ShufflingReader(MatrixReader parent, Extent source, Extent extent, int[] wanted) : SparseReader(extent)
    {
        private readonly Buckets _places = Buckets.Of([.. wanted.Select(source.PlaceOf)], source.Length);
        private readonly ulong[] _filled = new ulong[(wanted.Length + 63) / 64];
        private readonly int[] _indices = new int[wanted.Length];
        private readonly double[] _values = new double[wanted.Length];

        public override SparseVector Sparse(int index)
        {
            var entries = parent.Sparse(index);
            for (var i = 0; i < entries.Count; i++)
                foreach (var place in _places[source.PlaceOf(entries.Indices[i])])
                {
                    _values[place] = entries.Values[i];
                    _filled[place >> 6] |= 1UL << place;
                }

            var count = 0;
            for (var word = 0; word < _filled.Length; word++)
                for (; _filled[word] != 0; _filled[word] &= _filled[word] - 1)
                {
                    var place = word * 64 + BitOperations.TrailingZeroCount(_filled[word]);
                    _indices[count] = Extent.Indices[place];
                    _values[count++] = _values[place];
                }
            return new(_indices.AsSpan(0, count), _values.AsSpan(0, count));
        }
    }
}
