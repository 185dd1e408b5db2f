using System.CommandLine;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains.Store;
using ScClust.Silo;

namespace ScClust.Client.Jobs;

/// <summary>The grains and the store that a command works with.</summary>
internal sealed class Engine : IAsyncDisposable
{
    private readonly Task<EmbeddedSilo> _starting;

    private Engine(IArtifactStore store, SiloResources resources)
    {
        Artifacts = new(store, new(budget: 0));
        _starting = Task.Run(() => EmbeddedSilo.StartAsync(store, resources));
    }

    public Artifacts Artifacts { get; }

    /// <summary>Returns at once: the silo starts while the input is read.</summary>
    public static Engine Start(ParseResult parsed, string resultFolder)
    {
        var path = parsed.GetValue(EngineFlags.Store) ?? Path.Combine(resultFolder, "store");
        if (File.Exists(path)) throw new InputException($"{path} is a file, but the store is a folder. Choose another --store.");
        var resources = EngineFlags.Resources(parsed);
        resources.LimitProcess();
        return new(new FolderArtifactStore(path), resources);
    }

    public async Task<IGrainFactory> GrainsAsync() => (await _starting).Grains;

    public async ValueTask DisposeAsync() => await (await _starting).DisposeAsync();
}
