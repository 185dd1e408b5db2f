namespace ScClust.Numerics.Distances;

/// <summary>Settings of the built-in distances, with diceR's defaults.</summary>
/// <param name="Absolute">Whether pearson and spearman give 1 - |r| instead of 1 - r.</param>
/// <param name="Power">The power of minkowski.</param>
internal sealed record DistanceOptions(bool Absolute = true, double Power = 2);

/// <summary>The built-in distances by name.</summary>
internal static class DistanceCatalogue
{
    public static IReadOnlyList<string> Names => [.. All(new()).Select(distance => distance.Name)];

    /// <summary>The built-in or added distance of that name.</summary>
    public static IDistance Find(string name, DistanceOptions options, IEnumerable<IDistance>? added = null)
    {
        if (!double.IsFinite(options.Power) || options.Power <= 0)
            throw new UnsuitableDataException($"The Minkowski power must be a number above 0, not {options.Power}.");
        return Named.Single([.. All(options), .. added ?? []], distance => distance.Name, name, "distance");
    }

    public static bool IsCorrelation(IDistance? distance) => distance is BuiltIn { Name: "pearson" or "spearman" };

    private static IDistance[] All(DistanceOptions options) =>
    [
        new BuiltIn("euclidean", CoordinateDistances.Euclidean),
        new BuiltIn("maximum", CoordinateDistances.Maximum),
        new BuiltIn("manhattan", CoordinateDistances.Manhattan),
        new BuiltIn("canberra", CoordinateDistances.Canberra),
        new BuiltIn("binary", CoordinateDistances.Binary),
        new BuiltIn("minkowski", cells => CoordinateDistances.Minkowski(cells, options.Power)),
        new BuiltIn("pearson", cells => CorrelationDistances.Pearson(cells, options.Absolute)),
        new BuiltIn("spearman", cells => CorrelationDistances.Spearman(cells, options.Absolute)),
    ];

    private sealed record BuiltIn(string Name, Func<Observations, DistanceMatrix> Measure) : IDistance
    {
        public DistanceMatrix Between(Observations cells) => Measure(cells);
    }
}
