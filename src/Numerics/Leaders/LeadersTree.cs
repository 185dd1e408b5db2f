using ScClust.Numerics.Distances;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Leaders;

/// <summary>
/// The hierarchy that goes with the leaders method: it joins the two clusters whose union raises the criterion least. Heights
/// can fall from one merge to the next, so neither chains of neighbours nor Lance-Williams updates apply.
/// </summary>
internal static class LeadersTree
{
    public static Dendrogram Build(ClusterSums sums, ErrorMeasure measure, double penalty)
    {
        List<int> open = [.. Enumerable.Range(0, sums.Sizes.Length)];
        var clusters = open.ConvertAll(sums.Of);
        var errors = clusters.ConvertAll(Errors);
        var costs = DistanceMatrix.From(open.Count, Cost);
        var tree = new Dendrogram(new int[open.Count - 1], new int[open.Count - 1], new double[open.Count - 1]);
        for (var merge = 0; merge < tree.Heights.Length; merge++)
        {
            var (first, second) =
                open.SelectMany((a, at) => open.Skip(at + 1).Select(b => (a, b))).MinBy(pair => costs[pair.a, pair.b]);
            (tree.First[merge], tree.Second[merge], tree.Heights[merge]) = (first, second, costs[first, second]);
            clusters[first] = [.. clusters[first].Zip(clusters[second], (a, b) => a + b)];
            errors[first] = Errors(clusters[first]);
            open.Remove(second);
            foreach (var other in open.Where(other => other != first))
                costs.Values[costs.Origin(Math.Min(first, other)) + Math.Max(first, other)] = Cost(first, other);
        }
        return tree;

        double[] Errors(ComponentSums[] cluster) => Array.ConvertAll(cluster, own => measure.Error(own, penalty));

        // Component by component, so that the penalties of one do not swamp the digits of the others.
        double Cost(int a, int b)
        {
            var (rise, left, right, leftErrors, rightErrors) = (0.0, clusters[a], clusters[b], errors[a], errors[b]);
            for (var i = 0; i < left.Length; i++) rise += measure.Error(
                left[i] + right[i], penalty) - (leftErrors[i] + rightErrors[i]);
            return rise;
        }
    }
}
