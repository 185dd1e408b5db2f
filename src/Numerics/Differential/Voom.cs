using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Differential;

/// <summary>
/// limma on log counts per million, weighted by the trend of their variance with the count (Law and others 2014).
/// </summary>
internal sealed class Voom
{
    private const double Span = 0.5;
    private readonly GeneRows _counts;
    private readonly Partition _groups;
    private readonly Limma _unweighted;

    // log2 of each library in millions; and each group's cells by rising library, along which the trend is read in one walk.
    private readonly double[] _depths;
    private readonly int[][] _members;
    private readonly double[] _levels, _trend, _slopes;

    public Voom(GeneRows counts, Partition groups)
    {
        (_counts, _groups, _unweighted) = (counts, groups, Limma.Empty(counts, groups));
        _depths = Array.ConvertAll(counts.Totals(), total => Log2((total + 1) / 1e6));
        _members = Array.ConvertAll(Grouping.Of(groups).Members(), own => own.OrderBy(cell => _depths[cell]).ToArray());

        var (logs, ones, depth) = (new double[counts.Cells], Array.ConvertAll(_depths, _ => 1.0), Rows.Sum(_depths));
        List<(double Level, double Root)> points = [];
        counts.ForEach((gene, entries) =>
        {
            _unweighted.Set(gene, LogCounts(entries, logs), ones, groups.Labels);
            if (entries.Values.ContainsAnyExcept(0))
                points.Add(((Rows.Sum(logs) + depth) / logs.Length, Math.Sqrt(Math.Sqrt(_unweighted.Variances[gene]))));
        });
        if (points.Count < 2)
            throw new UnsuitableDataException("voom needs at least two genes with counts. Use --merge-de-method limma.");
        points.Sort();
        double[] levels = [.. points.Select(point => point.Level)];
        var knots = levels.Zip(Lowess.Classic(levels, [.. points.Select(point => point.Root)], Span))
            .DistinctBy(knot => knot.First).ToArray();
        (_levels, _trend) = (Array.ConvertAll(knots, knot => knot.First), Array.ConvertAll(knots, knot => knot.Second));
        _slopes = [.. knots.Zip(knots.Skip(1), (left, right) => (right.Second - left.Second) / (right.First - left.First)), 0];
    }

    public Limma Fit()
    {
        var (fit, logs, weights) = (Limma.Empty(_counts, _groups), new double[_depths.Length], new double[_depths.Length]);
        _counts.ForEach((gene, entries) => fit.Set(gene, LogCounts(entries, logs), Weigh(gene, weights), _groups.Labels));
        return fit;
    }

    /// <summary>Fills in the weight of each cell: the trend at its fitted count, to the power of -4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Weigh(int gene, double[] weights)
    {
        for (var group = 0; group < _members.Length; group++)
        {
            var (mean, knot) = (_unweighted.Means[gene][group], 0);
            foreach (var cell in _members[group])
            {
                var level = Math.Max(mean + _depths[cell], _levels[0]);
                for (var stride = 256; stride > 0; stride /= 16)
                    while (knot + stride < _levels.Length && _levels[knot + stride] <= level) knot += stride;
                var root = _trend[knot] + _slopes[knot] * (level - _levels[knot]);
                weights[cell] = 1 / Math.Max(root * root * (root * root), 1e-100);
            }
        }
        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] LogCounts(SparseVector counts, double[] logs)
    {
        for (var cell = 0; cell < logs.Length; cell++) logs[cell] = -1 - _depths[cell];
        for (var i = 0; i < counts.Count; i++)
            logs[counts.Indices[i]] = Log2(counts.Values[i] + 0.5) - _depths[counts.Indices[i]];
        return logs;
    }

    private static double Log2(double value) => PortableMath.Log(value) / PortableMath.Ln2;
}
