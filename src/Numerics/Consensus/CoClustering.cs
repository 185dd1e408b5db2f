using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>A clustering and how much it counts in an ensemble.</summary>
/// <param name="Clustering">The labels.</param>
/// <param name="Weight">A positive weight.</param>
public sealed record Vote(Clustering Clustering, double Weight = 1);

/// <summary>
/// The cells × cells co-clustering matrix of an ensemble, averaged over the clusters of a partition. The matrix is never formed:
/// contingency counts give the same averages in time proportional to cells × clusterings. An instance belongs to one thread.
/// </summary>
public sealed class CoClustering
{
    private readonly IReadOnlyList<Vote> _votes;
    private readonly ushort[][] _labels;
    private readonly Contingency[] _tables;
    private readonly Clustering _partition;

    // Per vote and label, a row of weighted counts: the cells of each cluster with that label, then those that the vote saw.
    private readonly float[] _rows;
    private readonly int[] _firstRow, _chosenRows;
    private readonly float[] _weights, _sums;
    private readonly int _half;

    /// <summary>Counts how the clusters of <paramref name="partition"/> fall in each vote.</summary>
    public CoClustering(IReadOnlyList<Vote> votes, Partition partition) : this(votes, Clustering.Of(partition))
    {
    }

    /// <summary>
    /// The same for clusters that leave some cells out. Those cells can be asked about, but count for no cluster.
    /// </summary>
    public CoClustering(IReadOnlyList<Vote> votes, Clustering partition)
    {
        ArgumentOutOfRangeException.ThrowIfZero(votes.Count);
        (_votes, _partition) = (votes, partition);
        _labels = [.. votes.Select(vote => vote.Clustering.Labels)];
        _weights = [.. votes.Select(vote => (float)vote.Weight)];
        _tables = [.. votes.Select(vote => new Contingency(vote.Clustering, partition))];
        _half = (partition.Clusters + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        (_firstRow, _chosenRows, _sums) = (new int[votes.Count], new int[votes.Count], new float[2 * _half]);

        // Each vote's rows start with one of zeros, for the cells that it did not see.
        _rows = new float[checked(votes.Sum(vote => vote.Clustering.Clusters + 1) * 2 * _half)];
        for (int vote = 0, at = 0; vote < votes.Count; vote++, at += 2 * _half)
        {
            _firstRow[vote] = at;
            for (var label = 0; label < votes[vote].Clustering.Clusters; label++)
            {
                at += 2 * _half;
                for (var cluster = 0; cluster < partition.Clusters; cluster++)
                {
                    _rows[at + cluster] = _weights[vote] * _tables[vote][label][cluster];
                    _rows[at + _half + cluster] = _weights[vote] * _tables[vote].ColumnSums[cluster];
                }
            }
        }
    }

    /// <summary>
    /// Writes, for each cluster, the share of its other cells that were put with <paramref name="cell"/>, of those that were seen
    /// with it. The share is 0 where none was.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WithClusters(int cell, Span<float> rates)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rates.Length, _partition.Clusters);
        var (chosen, self) = (_chosenRows, 0f);
        for (var vote = 0; vote < chosen.Length; vote++)
        {
            var row = (ushort)(_labels[vote][cell] + 1);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(row, _tables[vote].RowSums.Length);
            chosen[vote] = _firstRow[vote] + row * 2 * _half;
            self += _weights[vote] * (row > 0 ? 1 : 0);
        }

        ref var rows = ref MemoryMarshal.GetArrayDataReference(_rows);
        for (var start = 0; start < _half; start += Vector<float>.Count)
        {
            Vector<float> together = default, seen = default;
            foreach (var row in chosen)
            {
                together += Vector.LoadUnsafe(ref rows, (nuint)(row + start));
                seen += Vector.LoadUnsafe(ref rows, (nuint)(row + start + _half));
            }
            together.CopyTo(_sums, start);
            seen.CopyTo(_sums, start + _half);
        }

        if (_partition.Labels[cell] is var own and not Clustering.Absent)
            (_sums[own], _sums[own + _half]) = (_sums[own] - self, _sums[own + _half] - self);
        for (var cluster = 0; cluster < rates.Length; cluster++)
            rates[cluster] = _sums[_half + cluster] > 0 ? _sums[cluster] / _sums[_half + cluster] : 0;
    }

    /// <summary>
    /// For each two clusters, the share of their pairs of different cells that were put together, of those that were seen
    /// together. Without such pairs it is 1 on the diagonal and 0 elsewhere.
    /// </summary>
    public double[][] BetweenClusters() => BetweenClusters(absentIsApart: false);

    /// <summary>The same; if absent cells count as apart, as DBSCAN's noise does, the share is of all pairs.</summary>
    internal double[][] BetweenClusters(bool absentIsApart)
    {
        var sizes = new int[_partition.Clusters];
        foreach (var label in absentIsApart ? _partition.Labels : [])
            if (label != Clustering.Absent) sizes[label]++;
        var clusters = _partition.Clusters;
        var rates = new double[clusters][];
        for (var a = 0; a < clusters; a++)
        {
            double[] together = new double[clusters], seen = new double[clusters];
            foreach (var (vote, table) in _votes.Zip(_tables))
            {
                for (var label = 0; label < vote.Clustering.Clusters; label++) AddPairs(together, a, table[label], vote.Weight);
                AddPairs(seen, a, absentIsApart ? sizes : table.ColumnSums, vote.Weight);
            }
            rates[a] = [.. Enumerable.Range(0, clusters).Select(b => seen[b] > 0 ? together[b] / seen[b] : a == b ? 1 : 0)];
        }
        return rates;
    }

    /// <summary>For each cluster, the Jaccard index of its best match in one vote; NaN if the vote saw none of it.</summary>
    public double[] BestMatches(int vote) => _tables[vote].BestMatches();

    private static void AddPairs(double[] pairs, int a, ReadOnlySpan<int> sizes, double weight)
    {
        if (sizes[a] == 0) return;
        for (var b = 0; b < pairs.Length; b++) pairs[b] += weight * ((long)sizes[a] * (sizes[b] - (a == b ? 1 : 0)));
    }
}
