using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Grains.Workers;

namespace ScClust.Silo;

internal static class EngineServices
{
    /// <summary>Registers what the grains need, however the silo is hosted.</summary>
    public static ISiloBuilder AddEngine(this ISiloBuilder silo, IArtifactStore store, SiloResources resources) =>
        silo.AddEngine(() => store, () => resources);

    /// <summary>The same, asking for the store and the resources only when a grain needs them.</summary>
    public static ISiloBuilder AddEngine(this ISiloBuilder silo, Func<IArtifactStore> store, Func<SiloResources> resources)
    {
        silo.Services.TryAddSingleton(
            _ => new Catalogue(typeof(Step).Assembly) { Additions = resources().Additions ?? Additions.None });
        silo.Services.AddSingleton(_ => store());
        silo.Services.AddSingleton(_ => new Artifacts(store(), new(resources().CacheBytes)));
        silo.Services.AddSingleton(
            _ => new ComputeThreads(resources().Threads, spare: store().IsRemote ? resources().Threads : 0));
        silo.Services.AddSingleton<StepRunner>();
        return silo;
    }
}
