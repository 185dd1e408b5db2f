namespace ScClust.Numerics.Neighbours;

/// <summary>How far cells lie from their kth neighbour in one embedding.</summary>
/// <param name="Median">The median distance.</param>
/// <param name="RootSumOfSquares">Stands in for it where most cells coincide.</param>
public sealed record NeighbourSpread(double Median, double RootSumOfSquares)
{
    /// <summary>From each cell's distance to its kth neighbour; scran takes the 20th.</summary>
    public static NeighbourSpread Of(double[] distances) =>
        new(Arithmetic.Median.InPlace([.. distances]), Math.Sqrt(distances.Sum(distance => distance * distance)));
}

/// <summary>Joins embeddings of the same cells, such as RNA and antibody components, so that their noise weighs alike.</summary>
public static class NeighbourScaling
{
    /// <summary>What brings each embedding to the spread of the first that has any. One without spread gets 0.</summary>
    public static double[] Factors(IReadOnlyList<NeighbourSpread> spreads)
    {
        var reference = spreads.FirstOrDefault(spread => spread.RootSumOfSquares > 0);
        return
        [
            .. spreads.Select(own => reference is null || own.RootSumOfSquares == 0 ? 0
                : own.Median > 0 && reference.Median > 0 ? reference.Median / own.Median
                : reference.RootSumOfSquares / own.RootSumOfSquares),
        ];
    }

    /// <summary>The embeddings side by side, each times its factor.</summary>
    public static Points Combine(IReadOnlyList<Points> embeddings, IReadOnlyList<double> factors)
    {
        if (embeddings.Count == 0 || factors.Count != embeddings.Count || embeddings.Any(own => own.Count != embeddings[0].Count))
            throw new ArgumentException("Each embedding needs a factor, and all need the same cells.", nameof(embeddings));
        var dimensions = embeddings.Sum(own => own.Dimensions);
        var (values, at) = (new float[checked(dimensions * embeddings[0].Count)], 0);
        for (var cell = 0; cell < embeddings[0].Count; cell++)
            for (var part = 0; part < embeddings.Count; part++)
                foreach (var value in embeddings[part][cell]) values[at++] = (float)(value * factors[part]);
        return new(dimensions, values);
    }
}
