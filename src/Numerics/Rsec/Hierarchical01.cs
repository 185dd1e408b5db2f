using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Rsec;

/// <summary>The highest branches of a tree whose cells lie within alpha of each other.</summary>
internal static class Hierarchical01
{
    /// <summary>Shares such as 7 of 10 land exactly on alpha, and must pass.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>Each item's cluster under each alpha, from one tree.</summary>
    public static int[][] Cluster(Items items, double[] alphas, FunctionOptions options)
    {
        if (options is { Linkage: Linkage.Complete, Rule: BranchRule.Maximum, Tree: TreeDistance.AsDist }
            && items.Patterns is not null)
            return ByComponents(items.Patterns, alphas);
        var (distances, weights) = (items.Distances, items.Weights);
        var branches = new Subtrees(options.Tree == TreeDistance.Dist
            ? Agglomeration.Consume(BetweenRows(distances, weights), options.Linkage, weights)
            : Agglomeration.Build(distances, options.Linkage, weights));
        return Array.ConvertAll(alphas, alpha =>
            branches.Highest(merge => Passes(distances, weights, branches[merge], alpha + Tolerance, options.Rule)));
    }

    /// <summary>
    /// Complete linkage cut at alpha never joins patterns that no chain of steps within alpha connects, so each connected set
    /// gets a small tree of its own.
    /// </summary>
    private static int[][] ByComponents(LabelPatterns patterns, double[] alphas)
    {
        var labels = Array.ConvertAll(alphas, _ => Arrays.Sequence(patterns.Count));
        foreach (var members in PatternComponents.Within(patterns, alphas.Max() + Tolerance).Where(own => own.Length > 1))
        {
            var tree = Agglomeration.Consume(ConsensusMatrix.Distances(patterns.Subset(members)), Linkage.Complete);
            var branches = new Subtrees(tree);
            foreach (var (own, alpha) in labels.Zip(alphas))
                foreach (var (at, lowest) in branches.Highest(merge => tree.Heights[merge] <= alpha + Tolerance).Index())
                    own[members[at]] = members[lowest];
        }
        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Passes(
        DistanceMatrix distances, double[] weights, ReadOnlySpan<int> branch, double limit, BranchRule rule)
    {
        foreach (var item in branch)
        {
            double excess = 0;
            foreach (var other in branch)
            {
                var beyond = distances[item, other] - limit;
                if (rule == BranchRule.Maximum && beyond > 0) return false;
                excess += weights[other] * beyond;
            }
            if (excess > 0) return false;
        }
        return true;
    }

    private static DistanceMatrix BetweenRows(DistanceMatrix distances, double[] weights)
    {
        var (rows, roots) = (Observations.Zeros(weights.Length, weights.Length), Array.ConvertAll(weights, Math.Sqrt));
        distances.ForEachRow((item, row) => TensorPrimitives.Multiply(row[..roots.Length], roots, rows.Row(item)));
        return CoordinateDistances.Euclidean(rows);
    }
}
