using System.CommandLine;
using Azure;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;
using ScClust.Silo;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Jobs;

/// <summary>The grains and the store that a command works with: embedded, or those of a deployment.</summary>
internal sealed class Engine(IArtifactStore store, Task<HostedGrains> starting, string? deployment = null) : IAsyncDisposable
{
    // Long enough for every silo to be replaced.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private Task? _stopping;

    public Artifacts Artifacts { get; } = new(store, new(budget: 0));

    public string? Deployment => deployment;

    /// <summary>Does what the options say. The embedded silo goes on starting while the input is read.</summary>
    public static async Task<Engine> StartAsync(ParseResult parsed, string? resultFolder, CancellationToken cancellation)
    {
        var resources = EngineFlags.Resources(parsed);
        resources.LimitProcess();
        if (parsed.GetValue(EngineFlags.Deployment) is not null) return await ConnectAsync(parsed, cancellation);

        var path = parsed.GetValue(EngineFlags.Store) ?? Path.Combine(resultFolder!, "store");
        if (File.Exists(path)) throw new InputException($"{path} is a file, but the store is a folder. Choose another --store.");
        var store = new FolderArtifactStore(path);
        return new(store, EmbeddedSilo.StartAsync(store, resources));
    }

    public static async Task<Engine> ConnectAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var name = parsed.GetValue(EngineFlags.Deployment)
            ?? throw new InputException("Jobs live on a cluster. Add --deployment NAME.");
        var storage = new AzureStorage(name, Environment.GetEnvironmentVariable(AzureStorage.Variable));
        var folder = parsed.GetValue(EngineFlags.Tls) ?? Environment.GetEnvironmentVariable(MutualTls.Variable);
        var tls = string.IsNullOrEmpty(folder) ? null : MutualTls.Load(folder);
        if (!await storage.HasDeploymentAsync(cancellation))
            throw new InputException(
                $"No silo of a deployment '{name}' has ever run on this storage. Check the name and {AzureStorage.Variable}.");
        var grains = await ClusterClient.ConnectAsync(storage, tls, cancellation);
        return new(new BlobArtifactStore(storage.ArtifactsContainer), Task.FromResult(grains), name);
    }

    /// <summary>
    /// Makes a call that is safe to repeat, and repeats it while a deployment is losing silos or its storage is away.
    /// </summary>
    public async Task<T> CallAsync<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
    {
        var (grains, deadline) = ((await starting).Grains, DateTime.UtcNow + Patience);
        while (true)
        {
            try
            {
                return await call(grains).WaitAsync(cancellation);
            }
            catch (Exception lost) when (deployment is not null && !cancellation.IsCancellationRequested
                && lost is OrleansException or TimeoutException or RequestFailedException or OperationCanceledException)
            {
                if (DateTime.UtcNow > deadline)
                    throw new JobFailedException(
                        $"Deployment '{deployment}' has not answered for {Patience.TotalMinutes} minutes. Its jobs are kept: "
                        + "give the command again later.");
                await Task.Delay(TimeSpan.FromSeconds(0.5), cancellation);
            }
        }
    }

    /// <summary>Starts a job, or finds it running, and gives its id.</summary>
    public async Task<string> SubmitAsync(JobRequest request, CancellationToken cancellation) =>
        await CallAsync(grains => grains.Jobs().SubmitAsync(request), cancellation) is { } refusal
            ? throw new InputException(refusal)
            : request.JobId();

    public Task<JobStatus> StatusAsync(string job, TimeSpan patience, CancellationToken cancellation) =>
        CallAsync(grains => grains.GetGrain<IJobGrain>(job).StatusAsync(patience), cancellation);

    /// <summary>Lets go of the grains, which can go on beside other work. The store stays open.</summary>
    public Task Release() => _stopping ??= Task.Run(async () => await (await starting).DisposeAsync());

    public async ValueTask DisposeAsync() => await Release();
}
