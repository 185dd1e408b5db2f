using ScClust.Grains.Store;

namespace ScClust.Grains.Steps;

/// <summary>
/// A step or a workflow as it travels and is stored. It determines its result, so its hash is the result's key.
/// </summary>
/// <param name="Kind">The name and version from its <see cref="KindAttribute"/>.</param>
/// <param name="Arguments">Its record as JSON: options, and the keys of its inputs.</param>
[GenerateSerializer, Immutable, Alias("scclust.Order")]
internal sealed record Order([property: Id(0)] string Kind, [property: Id(1)] string Arguments)
{
    public ArtifactKey Key() => ArtifactKey.Describing($"{Kind}\n{Arguments}");
}
