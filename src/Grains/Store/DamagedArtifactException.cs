namespace ScClust.Grains.Store;

/// <summary>
/// An artifact was missing or failed its checksum. It has been removed, so replaying the workflow makes it again.
/// </summary>
internal sealed class DamagedArtifactException(ArtifactKey key, string cause) : Exception($"The stored artifact {key} {cause}.")
{
    public ArtifactKey Key { get; } = key;

    public string Cause { get; } = cause;
}
