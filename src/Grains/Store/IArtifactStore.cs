namespace ScClust.Grains.Store;

/// <summary>Where artifacts live. Calls block, so grains make them on the compute threads.</summary>
internal interface IArtifactStore
{
    /// <summary>Whether calls wait on a network rather than keep a core busy.</summary>
    bool IsRemote => false;

    /// <summary>The keys of all artifacts, in no order.</summary>
    IEnumerable<ArtifactKey> List();

    bool Contains(ArtifactKey key);

    /// <summary>Opens an artifact as a stream that knows its length, or gives null if there is none.</summary>
    Stream? Open(ArtifactKey key);

    /// <summary>
    /// Makes the artifact appear whole or not at all. Writers of one key write the same bytes, so any of them may win.
    /// </summary>
    void Publish(ArtifactKey key, Action<Stream> write);

    /// <summary>Removes an artifact if it is there.</summary>
    void Delete(ArtifactKey key);
}
