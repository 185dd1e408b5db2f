using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Leaders;

/// <param name="AsProbabilities">Whether to take the values as they are, or divide each unit by its sum.</param>
/// <param name="PseudoCount">Added to every value first.</param>
internal sealed record UnitOptions(bool AsProbabilities = false, double PseudoCount = 0);

/// <summary>What a pass over units finds before any is clustered.</summary>
/// <param name="Hashes">Equal for units with the same distribution.</param>
/// <param name="NonZeros">Among the distributions.</param>
/// <param name="FirstUnfit">The first unit that has a negative value or only zeros, or -1.</param>
internal sealed record UnitSurvey(long[] Hashes, long NonZeros, int FirstUnfit)
{
    /// <summary>Of parts that have no unfit unit.</summary>
    public static UnitSurvey Join(UnitSurvey[] parts) =>
        new(Arrays.Concat(parts.Select(part => part.Hashes)), parts.Sum(part => part.NonZeros), -1);
}

/// <summary>Some columns of a matrix as distributions. It belongs to one thread, and a read is valid until the next.</summary>
internal sealed class Units(Matrix values, int[] columns, UnitOptions options)
{
    private readonly MatrixReader _reader = values.Read(Axis.Columns);
    private readonly int[] _all = Arrays.Sequence(values.Rows);
    private readonly double[] _shares = new double[values.Rows], _spread = new double[values.Rows];

    public int Count => columns.Length;

    /// <summary>The rows of a table.</summary>
    public static Units Of(Observations table, UnitOptions options) =>
        new(new DenseMatrix(table.Features, table.Count, Axis.Columns, table.Values), Arrays.Sequence(table.Count), options);

    public SparseVector Sparse(int unit)
    {
        var stored = options.PseudoCount > 0 ? new(_all, _reader.Dense(columns[unit])) : _reader.Sparse(columns[unit]);
        var shares = _shares.AsSpan(0, stored.Count);
        var total = options.AsProbabilities ? 1 : Rows.Sum(stored.Values) + options.PseudoCount * stored.Count;
        for (var i = 0; i < shares.Length; i++) shares[i] = (stored.Values[i] + options.PseudoCount) / total;
        return new(stored.Indices, shares);
    }

    /// <summary>The same with every zero listed.</summary>
    public SparseVector Dense(int unit)
    {
        var sparse = Sparse(unit);
        if (sparse.Count == _all.Length) return sparse;
        Array.Clear(_spread);
        for (var i = 0; i < sparse.Count; i++) _spread[sparse.Indices[i]] = sparse.Values[i];
        return new(_all, _spread);
    }

    public Observations ToTable() =>
        new(_all.Length, Arrays.Concat(Enumerable.Range(0, Count).Select(unit => Dense(unit).Values.ToArray())));

    public UnitSurvey Survey()
    {
        var (hashes, nonZeros) = (new long[Count], 0L);
        for (var unit = 0; unit < Count; unit++)
        {
            var stored = _reader.Sparse(columns[unit]).Values;
            foreach (var value in stored)
                if (value < 0) return new([], 0, unit);
            if (Rows.Sum(stored) + options.PseudoCount == 0) return new([], 0, unit);
            var shares = Sparse(unit);
            ulong hash = 0;
            for (var i = 0; i < shares.Count; i++)
            {
                if (shares.Values[i] == 0) continue;
                hash += SeededRandom.Mix(
                    SeededRandom.Mix(BitConverter.DoubleToUInt64Bits(shares.Values[i])) + (uint)shares.Indices[i]);
                nonZeros++;
            }
            hashes[unit] = (long)hash;
        }
        return new(hashes, nonZeros, -1);
    }
}
