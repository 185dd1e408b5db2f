using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Integration.Anchors;

/// <summary>For each of some cells, a weighted sum of other cells' values.</summary>
/// <param name="Terms">Per cell.</param>
/// <param name="Sources">The cell of each term.</param>
/// <param name="Weights">Its weight.</param>
internal sealed record CellMixture(int Terms, int[] Sources, float[] Weights)
{
    // So many sources' share of a panel stays in the second-level cache.
    private const int SourcesAtOnce = 1024, Width = PanelProduct.Width;

    /// <summary>Adds the sums to the cells' own values.</summary>
    /// <param name="own">The cells.</param>
    /// <param name="chunks">The first cell and number of cells of each run of sources, and how to open it if it is
    /// needed.</param>
    public Points AddTo(Points own, IEnumerable<(int Start, int Cells, Func<Matrix> Open)> chunks)
    {
        int[] used = [.. Sources.Distinct().Order()];
        var totals = own.Values[..];
        foreach (var (start, cells, open) in chunks)
        {
            var sources =
                used[CompressedLayout.LowerBound<int>(used, start)..CompressedLayout.LowerBound<int>(used, start + cells)];
            if (sources is []) continue;
            var chunk = open();
            foreach (var run in sources.Chunk(SourcesAtOnce))
                Add(run, Points.OfColumns(chunk, Array.ConvertAll(run, cell => cell - start)), totals);
        }
        return own with { Values = totals };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int[] run, Points values, float[] totals)
    {
        var (genes, cells) = (values.Dimensions, Sources.Length / Terms);
        var (starts, places, weights) = (new List<int> { 0 }, new List<ushort>(), new List<float>());
        var targets = new List<int>();
        for (var cell = 0; cell < cells; cell++)
        {
            for (var term = cell * Terms; term < (cell + 1) * Terms; term++)
            {
                if (Sources[term] < run[0] || Sources[term] > run[^1]) continue;
                places.Add((ushort)Array.BinarySearch(run, Sources[term]));
                weights.Add(Weights[term]);
            }
            if (places.Count == starts[^1]) continue;
            starts.Add(places.Count);
            targets.Add(cell);
        }

        Span<float> panel = PanelProduct.NewPanel(run.Length), sums = PanelProduct.NewPanel(targets.Count);
        (int[] Starts, ushort[] Places, float[] Weights) terms = ([.. starts], [.. places], [.. weights]);
        for (var first = 0; first < genes; first += Width)
        {
            var width = Math.Min(Width, genes - first);
            for (var source = 0; source < run.Length; source++)
                values[source].Slice(first, width).CopyTo(panel[(source * Width)..]);
            for (var i = 0; i < targets.Count; i++) totals.AsSpan(targets[i] * genes + first, width).CopyTo(sums[(i * Width)..]);
            PanelProduct.Add(Lanes.Widest, terms.Starts, terms.Places, terms.Weights, panel, sums);
            for (var i = 0; i < targets.Count; i++)
                sums.Slice(i * Width, width).CopyTo(totals.AsSpan(targets[i] * genes + first));
        }
    }
}
