using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Cuts;

/// <summary>A hyperedge: it costs its weight if its vertices lie in more than one part.</summary>
internal sealed record Net(double Weight, int[] Pins);

/// <summary>A graph or hypergraph of up to a few thousand vertices that is to be cut into parts.</summary>
/// <param name="Weights">What each vertex adds to its part's weight.</param>
/// <param name="Items">How many items each vertex stands for.</param>
/// <param name="Links">The summed edge weights between the items of two vertices; 0 on the diagonal.</param>
/// <param name="Nets">If given, these are what is cut, and the links only say which vertices are alike.</param>
internal sealed record CutProblem(double[] Weights, double[] Items, Observations Links, Net[]? Nets = null)
{
    public int Count => Weights.Length;

    /// <summary>The mean edge weight between the items of two vertices.</summary>
    public double Affinity(int first, int second) => Links.Values[first * Count + second] / (Items[first] * Items[second]);

    /// <summary>The weight of the edges, or of the nets, that span parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cut(int[] parts)
    {
        if (Nets is not null)
            return Nets.Where(net => net.Pins.Any(pin => parts[pin] != parts[net.Pins[0]])).Sum(net => net.Weight);
        double cut = 0;
        for (var first = 0; first < Count; first++)
        {
            var links = Links[first];
            for (var second = 0; second < first; second++)
                if (parts[first] != parts[second]) cut += links[second];
        }
        return cut;
    }

    /// <summary>Makes one vertex of each group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CutProblem Contract(Partition groups)
    {
        var (into, count) = (groups.Labels, groups.Clusters);
        var (weights, items, links) = (new double[count], new double[count], Observations.Zeros(count, count));
        for (var vertex = 0; vertex < Count; vertex++)
        {
            weights[into[vertex]] += Weights[vertex];
            items[into[vertex]] += Items[vertex];
            var own = Links[vertex];
            var row = links.Row(into[vertex]);
            for (var other = 0; other < own.Length; other++) row[into[other]] += own[other];
            row[into[vertex]] = 0;
        }
        return new(weights, items, links, Nets?
            .Select(net => net with { Pins = [.. Arrays.Gather<int>(into, net.Pins).Distinct()] })
            .Where(net => net.Pins.Length > 1).ToArray());
    }

    public double MeanWeight(int parts) => Rows.Sum(Weights) / parts;
}
