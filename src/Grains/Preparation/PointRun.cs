using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;

namespace ScClust.Grains.Preparation;

/// <summary>Consecutive points of an <see cref="Embedding"/>.</summary>
/// <param name="Piece">The artifact that holds them.</param>
/// <param name="Offset">The place of the first in that piece.</param>
/// <param name="Start">Its place among all points.</param>
/// <param name="Count">Their number.</param>
internal sealed record PointRun(Artifact<Points> Piece, int Offset, int Start, int Count)
{
    /// <summary>Whole pieces, one after the other. Empty ones are left out.</summary>
    public static PointRun[] Of(IEnumerable<Artifact<Points>> pieces, IEnumerable<int> sizes)
    {
        var end = 0;
        return [.. pieces.Zip(sizes, (piece, size) => new PointRun(piece, 0, (end += size) - size, size)).Where(
            run => run.Count > 0)];
    }

    /// <summary>The points at ascending places, from one piece at a time.</summary>
    public static Points Gather(StepContext context, PointRun[] runs, int[] places)
    {
        int Before(int place) => Array.BinarySearch(places, place) is var found && found < 0 ? ~found : found;
        return Points.Concat(
            [.. context.LoadEach(runs.Select(run => run.Piece)).Select((piece, at) => piece.Subset(Array.ConvertAll(
            places[Before(runs[at].Start)..Before(runs[at].Start + runs[at].Count)],
            place => place - runs[at].Start + runs[at].Offset)))]);
    }

    public Points Open(StepContext context) => context.Load(Piece).Subset([.. Enumerable.Range(Offset, Count)]);
}
