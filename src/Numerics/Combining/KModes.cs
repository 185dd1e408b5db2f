using System.Runtime.CompilerServices;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Combining;

/// <summary>
/// Huang's k-modes on the cells' rows of labels. A cell's distance from a mode is the number of its labels that differ; missing
/// ones do not count, so no renaming or imputation is needed.
/// </summary>
internal sealed class KModes
{
    private const int Starts = 10, Passes = 10;
    private readonly LabelPatterns _patterns;
    private readonly PatternTile[] _tiles;
    private readonly int[] _present;

    private KModes(LabelPatterns patterns) =>
        (_patterns, _tiles, _present) =
            (patterns, [.. PatternTile.Cover(patterns)], [.. Enumerable.Range(0, patterns.Count).Select(patterns.Present)]);

    /// <summary>
    /// The best of several starts, with at most k classes. The confidence is the share of labels that match the mode.
    /// </summary>
    public static ConsensusLabels Combine(IReadOnlyList<Clustering> clusterings, int k, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        var search = new KModes(LabelPatterns.Of(clusterings));
        var best =
            Enumerable.Range(0, Starts).Select(start => search.Run(k, new(seed, "k-modes", start))).MaxBy(search.Agreement)!;
        return ConsensusLabels.Expand(
            search._patterns, best.Labels, [.. best.Matches.Zip(search._present, (matches, present) => matches / present)]);
    }

    private long Agreement(Fit fit) => fit.Matches.Zip(_patterns.Multiplicities, (matches, cells) => (long)matches * cells).Sum();

    private Fit Run(int k, SeededRandom random)
    {
        // Each seed is drawn in proportion to the squared mismatches that the earlier ones leave.
        var (modes, fit, weights) = (new List<ushort[]>(), Unassigned(), new double[_present.Length]);
        while (modes.Count < k)
        {
            for (var i = 0; i < weights.Length; i++)
                weights[i] =
                    _patterns.Multiplicities[i] * (double)(_present[i] - fit.Matches[i]) * (_present[i] - fit.Matches[i]);
            if (Seeds.Weighted(weights, random) is not (>= 0 and var drawn)) break;
            modes.Add(_patterns[drawn].ToArray());
            Offer(fit, modes[^1], modes.Count - 1);
        }
        for (var pass = 0; pass < Passes && Update(modes, fit.Labels); pass++)
        {
            fit = Unassigned();
            for (var mode = 0; mode < modes.Count; mode++) Offer(fit, modes[mode], mode);
        }
        return fit;
    }

    private Fit Unassigned() => new(Array.ConvertAll(_present, _ => -1), new float[_present.Length]);

    /// <summary>
    /// Gives a mode the patterns that match it better than any earlier one; those that match none stay unassigned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(Fit fit, ushort[] labels, int mode)
    {
        foreach (var tile in _tiles)
        {
            tile.Compare(labels);
            var matches = tile.Together[..tile.Count];
            for (int i = 0, pattern = tile.First; i < matches.Length; i++, pattern++)
                if (matches[i] > fit.Matches[pattern]) (fit.Labels[pattern], fit.Matches[pattern]) = (mode, matches[i]);
        }
    }

    /// <summary>Sets each mode to its members' commonest labels, and returns whether any changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Update(List<ushort[]> modes, int[] labels)
    {
        // Place 0 of a tally takes the absent labels.
        var members = new Grouping(modes.Count, labels).Members();
        var (tallies, changed) = (Array.ConvertAll(_patterns.Clusters, clusters => new int[clusters + 1]), false);
        for (var mode = 0; mode < modes.Count; mode++)
        {
            foreach (var pattern in members[mode])
            {
                var row = _patterns[pattern];
                for (var column = 0; column < row.Length; column++)
                    tallies[column][(ushort)(row[column] + 1)] += _patterns.Multiplicities[pattern];
            }
            for (var column = 0; column < tallies.Length; column++)
            {
                tallies[column][0] = 0;
                var commonest = (ushort)(Array.IndexOf(tallies[column], tallies[column].Max()) - 1);
                changed |= modes[mode][column] != commonest;
                modes[mode][column] = commonest;
                Array.Clear(tallies[column]);
            }
        }
        return changed;
    }

    private sealed record Fit(int[] Labels, float[] Matches);
}
