using System.Numerics;
using System.Runtime.InteropServices;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Markers;

/// <summary>Counts the pairs of cells that each group wins against each other, in one sweep up a gene's values.</summary>
internal sealed class PairCounter
{
    private readonly StableSorter _sorter = new();
    private readonly List<double> _values = [];
    private readonly List<ushort> _groups = [];
    private readonly int[] _cells;

    // A win counts 2 and a tie 1. _beaten is what a cell at the sweep's present value scores against each group;
    // _scores has a row of the same length, padded to whole vectors, for each group.
    private readonly long[] _beaten, _scores, _zeros;

    public PairCounter(int[] cells)
    {
        var width = (cells.Length + Vector<long>.Count - 1) / Vector<long>.Count * Vector<long>.Count;
        (_cells, _beaten, _scores, _zeros) = (cells, new long[width], new long[cells.Length * width], new long[cells.Length]);
    }

    /// <summary>Writes one gene's AUCs, by first group and then second group.</summary>
    public void Score(IReadOnlyList<GeneValues> chunks, int gene, Span<double> areas)
    {
        Gather(chunks, gene);
        ReadOnlySpan<double> values = CollectionsMarshal.AsSpan(_values);
        var order = _sorter.Ascending(values);
        var negatives = 0;
        while (negatives < order.Length && values[order[negatives]] < 0) negatives++;

        Array.Clear(_beaten);
        Array.Clear(_scores);
        Sweep(order[..negatives]);
        PassZeros();
        Sweep(order[negatives..]);

        for (var a = 0; a < _cells.Length; a++)
            for (var b = 0; b < _cells.Length; b++)
                areas[a * _cells.Length + b] = _scores[a * _beaten.Length + b] / (2.0 * _cells[a] * _cells[b]);
    }

    private void Gather(IReadOnlyList<GeneValues> chunks, int gene)
    {
        _values.Clear();
        _groups.Clear();
        for (var i = 0; i < chunks.Count; i++)
        {
            var entries = chunks[i].Offsets[gene]..chunks[i].Offsets[gene + 1];
            _values.AddRange(chunks[i].Values.AsSpan(entries));
            _groups.AddRange(chunks[i].Groups.AsSpan(entries));
        }
        for (var group = 0; group < _cells.Length; group++) _zeros[group] = _cells[group];
        foreach (var group in CollectionsMarshal.AsSpan(_groups)) _zeros[group]--;
    }

    private void Sweep(ReadOnlySpan<int> order)
    {
        ReadOnlySpan<double> values = CollectionsMarshal.AsSpan(_values);
        ReadOnlySpan<ushort> groups = CollectionsMarshal.AsSpan(_groups);
        Span<long> beaten = _beaten;
        var beatenVectors = MemoryMarshal.Cast<long, Vector<long>>(beaten);
        var scores = MemoryMarshal.Cast<long, Vector<long>>(_scores.AsSpan());
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            for (var value = values[order[start]]; end < order.Length && values[order[end]] == value; end++)
                beaten[groups[order[end]]]++;
            var tied = order[start..end];
            foreach (var place in tied)
            {
                var row = scores.Slice(groups[place] * beatenVectors.Length, beatenVectors.Length);
                for (var i = 0; i < row.Length; i++) row[i] += beatenVectors[i];
            }
            foreach (var place in tied) beaten[groups[place]]++;
        }
    }

    private void PassZeros()
    {
        for (var b = 0; b < _zeros.Length; b++)
        {
            for (var a = 0; a < _zeros.Length; a++) _scores[a * _beaten.Length + b] += _zeros[a] * (_beaten[b] + _zeros[b]);
            _beaten[b] += 2 * _zeros[b];
        }
    }
}
