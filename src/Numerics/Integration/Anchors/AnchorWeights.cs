using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Integration.Anchors;

/// <summary>The anchors of one merge, found by the place of their query cells.</summary>
/// <param name="Index">Of the query cells that hold an anchor.</param>
/// <param name="Starts">Where each of those cells' anchors start, then their number.</param>
/// <param name="Anchors">With the reference cell first, in any numbering.</param>
/// <param name="PerCell">How many anchors correct a cell: as asked, or fewer if few cells hold one.</param>
internal sealed record AnchorWeights(NeighbourIndex Index, int[] Starts, AnchorSet Anchors, int PerCell)
{
    /// <param name="anchors">With the reference cell first. At least two query cells must hold one.</param>
    /// <param name="place">Gives the components of some query cells.</param>
    /// <param name="options">The number of anchors per cell.</param>
    /// <param name="seed">For the neighbour search.</param>
    public static AnchorWeights Build(AnchorSet anchors, Func<int[], Points> place, AnchorOptions options, long seed = 0)
    {
        int[] holders = [.. anchors.Second.Distinct().Order()];
        var byHolder = Buckets.Of(Array.ConvertAll(anchors.Second, cell => Array.BinarySearch(holders, cell)), holders.Length);
        var perCell = Math.Min(options.KWeight, holders.Length - 1);
        return new(
            NeighbourIndex.Build(place(holders), new(perCell, seed)), byHolder.Offsets,
            new(byHolder.Arrange<int>(anchors.First), byHolder.Arrange<int>(anchors.Second),
                byHolder.Arrange<double>(anchors.Scores)), perCell);
    }

    /// <summary>What moves each of some query cells: its anchors' reference cells less their query cells, weighted.</summary>
    public CellMixture Of(Points cells, double sdWeight)
    {
        var nearest = Index.Search(cells);
        var (sources, weights) = (new int[2 * PerCell * cells.Count], new float[2 * PerCell * cells.Count]);
        var own = new double[PerCell];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var (at, taken, total) = (2 * PerCell * cell, 0, 0.0);
            var distances = nearest.DistancesOf(cell);
            for (var rank = 0; taken < PerCell; rank++)
            {
                var (holder, closeness) =
                    (nearest.Of(cell)[rank], distances[^1] > 0 ? 1 - (double)distances[rank] / distances[^1] : 1);
                for (var anchor = Starts[holder]; anchor < Starts[holder + 1] && taken < PerCell; anchor++, taken++)
                {
                    total += own[taken] = 1 - PortableMath.Exp(-closeness * Anchors.Scores[anchor] * sdWeight * sdWeight / 4);
                    (sources[at + 2 * taken], sources[at + 2 * taken + 1]) = (Anchors.First[anchor], Anchors.Second[anchor]);
                }
            }
            for (var i = 0; i < PerCell && total > 0; i++)
                (weights[at + 2 * i], weights[at + 2 * i + 1]) = ((float)(own[i] / total), (float)(-own[i] / total));
        }
        return new(2 * PerCell, sources, weights);
    }
}
