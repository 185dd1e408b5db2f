using System.Security.Cryptography;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Store;

/// <summary>Records in a store, behind a cache. Loaded values are shared between threads and must not be changed.</summary>
internal sealed class Artifacts(IArtifactStore store, ArtifactCache cache)
{
    public bool Contains(ArtifactKey key)
    {
        using var waiting = ComputeThreads.LendCore(store.IsRemote);
        return store.Contains(key);
    }

    /// <exception cref="DamagedArtifactException">The artifact is missing or damaged.</exception>
    public T Load<T>(Artifact<T> artifact) where T : class
    {
        if (cache.Find(artifact.Key) is T cached) return cached;
        using var waiting = ComputeThreads.LendCore(store.IsRemote);
        try
        {
            return (T)cache.GetOrLoad(artifact.Key, () =>
            {
                using var stream = store.Open(artifact.Key) ?? throw new InvalidDataException("is missing");
                return (ArtifactFormat.Decode<T>(stream), stream.Length);
            });
        }
        catch (InvalidDataException damage)
        {
            // A step counts as done while its main artifact exists, so that must go with a damaged part.
            store.Delete(artifact.Key.Owner);
            store.Delete(artifact.Key);
            throw new DamagedArtifactException(artifact.Key, damage.Message);
        }
    }

    public void Save<T>(ArtifactKey key, T value) where T : class
    {
        var encoded = ArtifactFormat.Encode(value);
        using var waiting = ComputeThreads.LendCore(store.IsRemote);
        store.Publish(key, encoded.WriteTo);
        cache.GetOrLoad(key, () => (value, encoded.Bytes));
    }

    /// <summary>Stores an input under the hash of its bytes, unless it is there already and trusted.</summary>
    public Artifact<T> Upload<T>(T value, bool replace = false) where T : class
    {
        var encoded = ArtifactFormat.Encode(value);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        encoded.Emit(hash.AppendData);
        var key = ArtifactKey.FromHash(hash.GetHashAndReset());
        if (replace || !store.Contains(key)) store.Publish(key, encoded.WriteTo);
        return new(key);
    }
}
