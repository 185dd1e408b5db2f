using System.Runtime.CompilerServices;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Cuts;

/// <summary>
/// Multilevel k-way partitioning: coarsen by heavy-edge matching, split the coarsest graph from several starts, and refine on the
/// way back. One coarsening serves every balance.
/// </summary>
internal sealed class MultilevelCut
{
    private const int Starts = 8, CoarsestPerPart = 3;
    private readonly List<(CutProblem Problem, Partition Groups)> _finer = [];
    private readonly CutProblem _coarsest;
    private readonly int[][] _starts;
    private readonly int _k;

    public MultilevelCut(CutProblem problem, int k, SeededRandom random)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, problem.Count);
        while (problem.Count > CoarsestPerPart * k
            && Match(problem, problem.MeanWeight(k), random) is var groups && groups.Clusters < problem.Count)
        {
            _finer.Insert(0, (problem, groups));
            problem = problem.Contract(groups);
        }
        (_coarsest, _k) = (problem, k);
        _starts = [.. Enumerable.Range(0, Starts).Select(_ => AroundSeeds(problem, k, random))];
    }

    /// <summary>
    /// Each vertex's part. As far as can be, no part weighs over the mean × balance, or under the mean / balance.
    /// </summary>
    public int[] Split(double balance)
    {
        var parts = _starts.Select(start => start[..])
            .MinBy(own => (BalancedMoves.Refine(_coarsest, own, _k, balance), _coarsest.Cut(own)))!;
        foreach (var (problem, groups) in _finer)
            BalancedMoves.Refine(problem, parts = Arrays.Gather<int>(parts, groups.Labels), _k, balance);
        return parts;
    }

    /// <summary>
    /// Pairs each vertex with its closest free one, unless either has a much closer one: a rare type whose vertices are all
    /// joined must not be paired with whatever is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Partition Match(CutProblem problem, double heaviest, SeededRandom random)
    {
        var (order, groups, closest) = (Arrays.Sequence(problem.Count), new int[problem.Count], new double[problem.Count]);
        for (var vertex = 0; vertex < order.Length; vertex++)
            foreach (var other in order) closest[vertex] = Math.Max(closest[vertex], problem.Affinity(vertex, other));
        random.Shuffle<int>(order);
        Array.Fill(groups, -1);
        foreach (var vertex in order)
        {
            if (groups[vertex] >= 0) continue;
            var (partner, most) = (vertex, 0.0);
            for (var other = 0; other < groups.Length; other++)
            {
                if (groups[other] >= 0 || problem.Weights[vertex] + problem.Weights[other] > heaviest) continue;
                var affinity = problem.Affinity(vertex, other);
                if (affinity > most && affinity >= 0.75 * Math.Max(closest[vertex], closest[other]))
                    (partner, most) = (other, affinity);
            }
            groups[vertex] = groups[partner] = vertex;
        }
        return Partition.ByFirstAppearance(groups);
    }

    /// <summary>Draws heavy seeds that are unlike the earlier ones, and gives each vertex to its closest.</summary>
    private static int[] AroundSeeds(CutProblem problem, int k, SeededRandom random)
    {
        var (all, parts, nearest) = (Arrays.Sequence(problem.Count), new int[problem.Count], new double[problem.Count]);
        var chances = problem.Weights[..];
        for (var part = 0; part < k; part++)
        {
            var seed = Seeds.Weighted(chances, random);
            var affinities = Array.ConvertAll(all, vertex => problem.Affinity(seed, vertex));
            (parts[seed], nearest[seed], chances[seed]) = (part, double.PositiveInfinity, 0);
            foreach (var vertex in all.Where(vertex => affinities[vertex] > nearest[vertex]))
            {
                // Affinities are at most 1, and a twin of a seed keeps a small chance.
                var gap = 1.001 - affinities[vertex];
                (parts[vertex], nearest[vertex]) = (part, affinities[vertex]);
                chances[vertex] = problem.Weights[vertex] * gap * gap * gap * gap;
            }
        }
        return parts;
    }
}
