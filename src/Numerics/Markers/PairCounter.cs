using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Numerics.Markers;

/// <summary>Counts the pairs of cells that each group wins against each other, in one sweep up a gene's values.</summary>
internal sealed class PairCounter
{
    private readonly SortedGene _gene;
    private readonly int _groups, _blocks, _width;
    private readonly double _threshold;
    private readonly double[] _weights;

    // A win counts 2 and a tie 1. _beaten has a row for each block, padded to whole vectors, with what a cell at the sweep's
    // present value scores against each group. _scores has such a row for each stratum.
    private readonly long[] _beaten, _scores;
    private readonly (int Row, int Place)[] _inBeaten;

    public PairCounter(SortedGene gene, MarkerOptions options)
    {
        (_gene, _blocks, _threshold) = (gene, options.Blocks, options.Threshold);
        (_groups, _weights) = (options.GroupsAmong(gene.Cells.Length), options.WeightsOf(gene.Cells));
        _width = (_groups + Vector<long>.Count - 1) / Vector<long>.Count * Vector<long>.Count;
        (_beaten, _scores) = (new long[_blocks * _width], new long[gene.Cells.Length * _width]);
        _inBeaten = [.. gene.Cells.Select((_, at) => (at % _blocks * _width, at % _blocks * _width + at / _blocks))];
    }

    /// <summary>Writes the AUCs of the gene that is loaded, by first group and then second group.</summary>
    public void Score(Span<double> areas)
    {
        Sweep();
        for (var a = 0; a < _groups; a++)
        {
            for (var b = 0; b < _groups; b++)
            {
                double sum = 0, total = 0;
                for (int first = a * _blocks, second = b * _blocks; first < (a + 1) * _blocks; first++, second++)
                {
                    if (_weights[first] * _weights[second] is not (> 0 and var weight)) continue;
                    sum += weight * _scores[first * _width + b] / (2.0 * _gene.Cells[first] * _gene.Cells[second]);
                    total += weight;
                }
                areas[a * _groups + b] = sum / total;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep()
    {
        Array.Clear(_beaten);
        Array.Clear(_scores);
        var values = _gene.Values;
        var strata = _gene.Groups;
        for (int at = 0, below = 0, reached = 0; at < values.Length; at++)
        {
            var lowered = values[at] - _threshold;
            while (reached < values.Length && values[reached] <= lowered) Pass(strata[reached++]);
            while (values[below] < lowered) Pass(strata[below++]);
            if (strata[at] == SortedGene.AllZeros)
            {
                ScoreZeros();
                continue;
            }
            var beaten = MemoryMarshal.Cast<long, Vector<long>>(_beaten.AsSpan(_inBeaten[strata[at]].Row, _width));
            var scores = MemoryMarshal.Cast<long, Vector<long>>(_scores.AsSpan(strata[at] * _width, _width));
            for (var i = 0; i < scores.Length; i++) scores[i] += beaten[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(int stratum)
    {
        if (stratum != SortedGene.AllZeros) _beaten[_inBeaten[stratum].Place]++;
        else for (var each = 0; each < _inBeaten.Length; each++) _beaten[_inBeaten[each].Place] += _gene.Zeros[each];
    }

    private void ScoreZeros()
    {
        for (var stratum = 0; stratum < _inBeaten.Length; stratum++)
            for (var other = 0; other < _groups; other++)
                _scores[stratum * _width + other] += _gene.Zeros[stratum] * _beaten[_inBeaten[stratum].Row + other];
    }
}
