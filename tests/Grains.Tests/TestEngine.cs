using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;
using ScClust.Formats.Inputs;
using ScClust.Formats.MatrixMarket;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Simulation;
using ScClust.Silo;

namespace ScClust.Grains.Tests;

/// <summary>
/// Silos on Orleans' test host with a store of their own. Nothing is cached, so every artifact passes through its bytes.
/// </summary>
internal sealed class TestEngine : IAsyncDisposable
{
    private TestEngine(int silos)
    {
        var builder = new InProcessTestClusterBuilder((short)silos);
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Services.AddSingleton(new Catalogue(typeof(Step).Assembly, typeof(TestEngine).Assembly));
            silo.ConfigureLogging(logging => logging.ClearProviders());
            silo.AddMemoryGrainStorageAsDefault().UseInMemoryReminderService().AddEngine(Store, new(Threads: 1, CacheBytes: 0));
        });
        builder.Options.ConfigureFileLogging = false;
        Cluster = builder.Build();
    }

    public MemoryStore Store { get; } = new();

    public Artifacts Artifacts => new(Store, new(0));

    public InProcessTestCluster Cluster { get; }

    public static async Task<TestEngine> StartAsync(int silos)
    {
        var engine = new TestEngine(silos);
        await engine.Cluster.DeployAsync();
        return engine;
    }

    public Dataset Upload(string path, InputOptions? options = null)
    {
        options ??= new();
        return new DatasetUpload(Artifacts, CountSources.Open(path, options), options, [path]).Read(new(), _ => { }, default);
    }

    public Dataset Simulate(SimulationOptions options)
    {
        using var scratch = new ScratchFolder();
        SimulatedFolder.Write(scratch.Root, options);
        return Upload(scratch.Root);
    }

    public async Task<IJobGrain> SubmitAsync(Workflow workflow)
    {
        var request = new JobRequest(Catalogue.Write(workflow), Owner: Guid.NewGuid().ToString(), "test", "", []);
        Assert.Null(await Cluster.Client.Jobs().SubmitAsync(request));
        return Cluster.Client.GetGrain<IJobGrain>(request.JobId());
    }

    public static async Task<JobStatus> EndOfAsync(IJobGrain job)
    {
        while (true)
            if (await job.StatusAsync(TimeSpan.FromSeconds(2)) is { State: not JobState.Running } status) return status;
    }

    public async Task<JobStatus> RunAsync(Workflow workflow) => await EndOfAsync(await SubmitAsync(workflow));

    public Outcome OutcomeOf(JobStatus status)
    {
        Assert.True(status.State == JobState.Done, status.Cause);
        return Artifacts.Load(new Artifact<Outcome>(ArtifactKey.Parse(status.ResultKey)));
    }

    /// <summary>The text of each file of a result.</summary>
    public Dictionary<string, string> FilesOf(JobStatus status) =>
        OutcomeOf(status).Tables.Select(table => Artifacts.Load(table).ToFile())
            .Concat(OutcomeOf(status).LongTables.Select(table => table.ToFile(Artifacts))).ToDictionary(file => file.Name, file =>
            {
                using var stream = new MemoryStream();
                file.Write(stream);
                return System.Text.Encoding.UTF8.GetString(stream.ToArray());
            });

    public ValueTask DisposeAsync() => Cluster.DisposeAsync();
}

/// <summary>
/// One silo and three, each with its own store, shared by the tests of a collection because silos are slow to start.
/// </summary>
public sealed class Engines : IAsyncLifetime
{
    internal TestEngine One { get; private set; } = null!;

    internal TestEngine Several { get; private set; } = null!;

    /// <summary>Runs a workflow on both, checks that they give the same bytes, and returns the files.</summary>
    internal async Task<Dictionary<string, string>> SameOnBothAsync(Func<TestEngine, Workflow> workflow)
    {
        var files = One.FilesOf(await One.RunAsync(workflow(One)));
        Assert.Equal(files, Several.FilesOf(await Several.RunAsync(workflow(Several))));
        return files;
    }

    public async Task InitializeAsync() => (One, Several) = (await TestEngine.StartAsync(1), await TestEngine.StartAsync(3));

    public Task DisposeAsync() => Task.WhenAll(One.DisposeAsync().AsTask(), Several.DisposeAsync().AsTask());
}

[CollectionDefinition(nameof(Engines))]
public sealed class SharedEngines : ICollectionFixture<Engines>;
