using ScClust.Formats;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;

namespace ScClust.Grains.Steps;

/// <summary>The clusterers and distances that a user's program has registered with a silo.</summary>
internal sealed record Additions(IClusterer[] Clusterers, IDistance[] Distances)
{
    public static Additions None { get; } = new([], []);

    /// <summary>
    /// Identifies the code behind those of the names that were added. It is part of a step's key, so that changed code does not
    /// meet the results of the old.
    /// </summary>
    public string Builds(IEnumerable<string> names) => string.Join(' ', Clusterers.Select(added => (added.Name, added.GetType()))
        .Concat(Distances.Select(added => (added.Name, added.GetType())))
        .Where(added => names.Contains(added.Name, StringComparer.OrdinalIgnoreCase))
        .Select(added => $"{added.Name}:{added.Item2.Module.ModuleVersionId:N}").Order(StringComparer.Ordinal));

    /// <summary>These additions, if they are the ones with which the job was planned.</summary>
    public Additions Matching(IEnumerable<string> names, string builds) => Builds(names) == builds
        ? this
        : throw new InputException(
            "The silos differ in their added algorithms or distances. Run the same program on all of them.");
}
