using ScClust.Grains.Store;

namespace ScClust.Grains.Steps;

/// <summary>All that a step can reach: artifacts to read, and its own outputs.</summary>
internal sealed class StepContext(Artifacts artifacts, ArtifactKey key, Additions additions)
{
    public Additions Additions => additions;

    public T Load<T>(Artifact<T> artifact) where T : class => artifacts.Load(artifact);

    /// <summary>Loads each artifact as it is reached, so a reduction holds one at a time.</summary>
    public IEnumerable<T> LoadEach<T>(IEnumerable<Artifact<T>> all) where T : class
    {
        // Damage comes in bunches, as after a power cut. Looking at the rest too lets one replay mend it all.
        DamagedArtifactException? damage = null;
        foreach (var artifact in all)
        {
            T? value = null;
            try
            {
                value = Load(artifact);
            }
            catch (DamagedArtifactException found)
            {
                damage ??= found;
            }
            if (damage is null) yield return value!;
        }
        if (damage is not null) throw damage;
    }

    /// <summary>Publishes a further output, so that its readers need not load the rest.</summary>
    public Artifact<T> SavePart<T>(int part, T value) where T : class
    {
        artifacts.Save(key.Part(part), value);
        return new(key.Part(part));
    }

    public void SaveResult<T>(T value) where T : class => artifacts.Save(key, value);
}
