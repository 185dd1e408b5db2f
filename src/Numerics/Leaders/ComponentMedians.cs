using System.Runtime.InteropServices;

namespace ScClust.Numerics.Leaders;

/// <summary>The leaders of d2 in a range of components. It keeps the values above zero and only counts the others.</summary>
internal sealed class ComponentMedians(int clusters, int first, int count)
{
    private readonly int[] _sizes = new int[clusters];
    private readonly List<double>?[] _values = new List<double>?[clusters * count];

    /// <summary>A unit with a negative label is in no cluster.</summary>
    public void Add(Units units, ReadOnlySpan<int> labels)
    {
        for (var unit = 0; unit < units.Count; unit++)
        {
            if (labels[unit] < 0) continue;
            _sizes[labels[unit]]++;
            var shares = units.Sparse(unit);
            for (var i = 0; i < shares.Count; i++)
                if (shares.Indices[i] - first is var place && (uint)place < count && shares.Values[i] > 0)
                    (_values[labels[unit] * count + place] ??= []).Add(shares.Values[i]);
        }
    }

    /// <summary>A row for each cluster.</summary>
    public Observations Leaders() => new(count, [.. _values.Select((values, at) =>
    {
        var size = _sizes[at / count];
        if (values is null || 2 * values.Count < size) return 0;
        values.AddRange(Enumerable.Repeat(0.0, size - values.Count));
        return Arithmetic.Median.InPlace(CollectionsMarshal.AsSpan(values));
    })]);
}
