using System.Numerics.Tensors;

namespace ScClust.Numerics.Matrices;

/// <summary>Reads vectors that each lie in one part. <c>readerOf</c> is given the index asked for and its part.</summary>
internal sealed class RoutingReader(Borders borders, Func<int, int, MatrixReader> readerOf) : MatrixReader
{
    public override ReadOnlySpan<double> Dense(int index) => Route(ref index).Dense(index);

    public override SparseVector Sparse(int index) => Route(ref index).Sparse(index);

    private MatrixReader Route(ref int index)
    {
        var part = borders.PartOf(CheckIndex(index, borders.Total));
        var reader = readerOf(index, part);
        index -= borders.Start(part);
        return reader;
    }
}

/// <summary>Reads vectors that cross the parts. Only parts that overlap the extent are opened.</summary>
internal sealed class JoiningReader : MatrixReader
{
    private readonly List<(int Start, MatrixReader Reader)> _parts = [];
    private readonly int _count, _length;
    private int[] _indices = [];
    private double[] _values = [];

    public JoiningReader(int count, Borders borders, Extent extent, Func<int, Extent, MatrixReader> open)
    {
        (_count, _length) = (count, extent.Length);
        for (var part = 0; part < borders.Parts; part++)
            if (extent.Within(borders.Start(part), borders.Start(part + 1)) is { Length: > 0 } own)
                _parts.Add((borders.Start(part), open(part, own)));
    }

    public override ReadOnlySpan<double> Dense(int index)
    {
        CheckIndex(index, _count);
        if (_parts is [var only]) return only.Reader.Dense(index);
        var values = Scratch.Take(ref _values, _length);
        var filled = 0;
        foreach (var (_, reader) in _parts)
        {
            var part = reader.Dense(index);
            part.CopyTo(values[filled..]);
            filled += part.Length;
        }
        return values;
    }

    public override SparseVector Sparse(int index)
    {
        CheckIndex(index, _count);
        if (_parts is [(0, var only)]) return only.Sparse(index);
        var indices = Scratch.Take(ref _indices, _length);
        var values = Scratch.Take(ref _values, _length);
        var filled = 0;
        foreach (var (start, reader) in _parts)
        {
            var part = reader.Sparse(index);
            TensorPrimitives.Add(part.Indices, start, indices[filled..]);
            part.Values.CopyTo(values[filled..]);
            filled += part.Count;
        }
        return new(indices[..filled], values[..filled]);
    }
}
