using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Claws;

/// <summary>The synchrones of cells: each group's summed counts in some genes, followed by its total in all.</summary>
internal static class PseudoBulk
{
    private const double CommonTotal = 10_000;

    /// <summary>A cell with a negative label is in no group.</summary>
    public static Synchrones Sum(Matrix counts, int[] labels, int groups, int[] genes)
    {
        var (sums, reader) = (Synchrones.Empty(groups, genes.Length + 1), counts.Read(Axis.Columns));
        var places = Enumerable.Repeat(-1, counts.Rows).ToArray();
        for (var place = 0; place < genes.Length; place++) places[genes[place]] = place;
        for (var cell = 0; cell < labels.Length; cell++)
        {
            if (labels[cell] < 0) continue;
            sums.Sizes[labels[cell]]++;
            var row = sums.Sums.Row(labels[cell]);
            var entries = reader.Sparse(cell);
            for (var entry = 0; entry < entries.Count; entry++)
            {
                row[^1] += entries.Values[entry];
                if (places[entries.Indices[entry]] is >= 0 and var place) row[place] += entries.Values[entry];
            }
        }
        return sums;
    }

    /// <summary>log2(1 + counts per 10,000), a row for each group.</summary>
    public static Observations Profiles(Synchrones sums) => new(sums.Sums.Features - 1,
    [
        .. sums.Sums.Values.Chunk(sums.Sums.Features).SelectMany(row => row[..^1].Select(count =>
            count == 0 ? 0 : PortableMath.Log1P(count * CommonTotal / row[^1]) / PortableMath.Ln2)),
    ]);
}
