using System.Collections.Concurrent;
using ScClust.Grains.Store;

namespace ScClust.Grains.Tests;

internal sealed class MemoryStore : IArtifactStore
{
    public ConcurrentDictionary<ArtifactKey, byte[]> Content { get; } = [];

    public IEnumerable<ArtifactKey> List() => Content.Keys;

    public bool Contains(ArtifactKey key) => Content.ContainsKey(key);

    public Stream? Open(ArtifactKey key) => Content.TryGetValue(key, out var bytes) ? new MemoryStream(bytes) : null;

    public void Publish(ArtifactKey key, Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        Content[key] = stream.ToArray();
    }

    public void Delete(ArtifactKey key) => Content.TryRemove(key, out _);
}
