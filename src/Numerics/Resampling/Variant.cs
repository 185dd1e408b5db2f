using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;

namespace ScClust.Numerics.Resampling;

/// <summary>
/// One slice of the label array: a clusterer, and its distance if it uses one and the input does not give them.
/// </summary>
internal sealed record Variant(IClusterer Clusterer, IDistance? Distance = null)
{
    /// <summary>Such as <c>km</c> or <c>hc-euclidean</c>.</summary>
    public string Name => Distance is null ? Clusterer.Name : $"{Clusterer.Name}-{Distance.Name}";

    /// <summary>Each clusterer in turn, once for each distance if it uses them. Pass none when the input is distances.</summary>
    public static Variant[] Cross(IEnumerable<IClusterer> clusterers, IReadOnlyList<IDistance> distances) =>
    [
        .. clusterers.SelectMany(clusterer => clusterer.UsesDistances && distances.Count > 0
            ? distances.Select(distance => new Variant(clusterer, distance))
            : [new(clusterer)]),
    ];
}
