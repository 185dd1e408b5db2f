using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Integration.Mixing;

/// <summary>One round of <see cref="MixingModel"/>.</summary>
/// <param name="Centres">Of the soft clusters, at unit length, with a row for each dimension.</param>
/// <param name="Preferences">For each batch, what its cells' likeness to each cluster is multiplied by.</param>
/// <param name="Shifts">For each batch, its shift within each cluster.</param>
internal sealed record MixingRound(Observations Centres, Observations Preferences, Observations[] Shifts);

/// <summary>
/// Corrects any cell by itself: each round finds its soft clusters from its corrected direction, and takes its batch's shifts in
/// those clusters off its original position.
/// </summary>
internal sealed record MixingModel(MixingRound[] Rounds, double Softness)
{
    private const int CellsAtOnce = 512;

    public Points Apply(Points cells, int[] batches)
    {
        var corrected = new float[cells.Values.Length];
        foreach (var run in Arrays.Sequence(cells.Count).Chunk(CellsAtOnce))
        {
            var (given, own) = (Observations.Of(cells.Subset(run)), Arrays.Gather<int>(batches, run));
            var moved = given;
            foreach (var round in Rounds)
            {
                var shares = Likeness(Directions(moved), round.Centres, Softness);
                for (var cell = 0; cell < run.Length; cell++)
                    Prefer(shares[cell], round.Preferences[own[cell]], shares.Row(cell));
                moved = Correct(given, own, shares, round.Shifts);
            }
            for (var i = 0; i < moved.Values.Length; i++) corrected[run[0] * cells.Dimensions + i] = (float)moved.Values[i];
        }
        return cells with { Values = corrected };
    }

    public static Observations Directions(Observations cells)
    {
        var directions = cells with { Values = cells.Values[..] };
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var length = Math.Sqrt(DoubleVectors.Dot(cells[cell], cells[cell]));
            foreach (ref var value in directions.Row(cell)) value = length > 0 ? value / length : 0;
        }
        return directions;
    }

    /// <summary>exp(-squared distance / softness) of each direction to each centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations Likeness(Observations directions, Observations centres, double softness)
    {
        var likeness = DenseProduct.Of(directions, centres);
        foreach (ref var value in likeness.Values.AsSpan()) value = PortableMath.Exp(2 * (value - 1) / softness);
        return likeness;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Prefer(ReadOnlySpan<double> likeness, ReadOnlySpan<double> preferences, Span<double> shares)
    {
        var inverse = 1 / DoubleVectors.Dot(likeness, preferences);
        for (var cluster = 0; cluster < shares.Length; cluster++)
            shares[cluster] = likeness[cluster] * preferences[cluster] * inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations Correct(Observations cells, int[] batches, Observations shares, Observations[] shifts)
    {
        var corrected = cells with { Values = cells.Values[..] };
        for (var cell = 0; cell < cells.Count; cell++)
            for (var cluster = 0; cluster < shares.Features; cluster++)
                if (shares[cell][cluster] is > MixingFit.NegligibleShare and var share)
                    DoubleVectors.AddScaled(corrected.Row(cell), -share, shifts[batches[cell]][cluster]);
        return corrected;
    }
}
