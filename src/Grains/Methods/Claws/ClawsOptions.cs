using ScClust.Numerics.Claws;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.Claws;

/// <summary>What claws does alike for series and for cells.</summary>
/// <param name="Rounds">Stage 1.</param>
/// <param name="K2">The number of clusters; null leaves it to graph consensus.</param>
/// <param name="Seed">For the shuffles.</param>
internal sealed record ClawsOptions(MedoidRounds Rounds, int? K2, long Seed)
{
    /// <summary>About the most items that one step of stage 1 takes.</summary>
    public int ItemsPerStep { get; init; } = 16_384;

    /// <summary>Why so many items cannot be clustered, or null.</summary>
    public string? Problem(int items, string what) =>
        K2 > items ? $"There are {items:N0} {what}, too few for the {K2} clusters of --k2. Ask for fewer." : null;

    /// <summary>The warning that is due when fewer clusters came out than were asked for.</summary>
    public string[] Shortfall(int clusters, string what) => clusters < K2
        ? [$"Stage 1 tells only {clusters} clusters of {what} apart, not the {K2} of --k2. Unless many are equal, raise --k1."]
        : [];
}

/// <summary>Names a random order, so that a step's key says which it used.</summary>
internal sealed record Shuffle(long Seed, string Purpose, long Index)
{
    public SeededRandom Stream() => new(Seed, Purpose, Index);
}
