using System.Globalization;
using ScClust.Formats.Results;
using ScClust.Grains.Store;
using ScClust.Numerics.Sampling;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Tests.Cluster;

/// <summary>Whatever happens to a deployment, cells.tsv has the bytes of the embedded run.</summary>
[Collection(nameof(Deployment))]
public sealed class FaultTests(Deployment deployment) : IDisposable
{
    // Each job has a seed of its own, so that none finds its replicates done.
    private static int _seeds = 100;

    private readonly ScratchFolder _scratch = new();
    private int _seed = ++_seeds;
    private string[] _earlier = [];

    private string[] Command => ["run", Samples.Counts, "--no-map", "--seed", $"{_seed}"];

    private string[] Replicates => [.. deployment.All.SelectMany(silo => silo.Computed())];

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData(1), InlineData(2), InlineData(3)]
    public async Task AnyNumberOfSilos_GivesTheEmbeddedAnswer(int silos)
    {
        await deployment.WithSilosAsync(silos);
        var before = deployment.Living.ToDictionary(silo => silo, silo => silo.Computed().Length);
        await AssertEmbeddedAnswerAsync(["run", Samples.Counts, "--seed", $"{_seed}"]);
        Assert.All(before, silo => Assert.True(silo.Key.Computed().Length > silo.Value, "A silo got no replicate."));
    }

    [SkippableTheory]
    [InlineData(false), InlineData(true)]
    public Task KillingASilo_ChangesNothing(bool holdsTheJob) => SurviveAsync(3, job =>
    {
        deployment.Living.First(silo => silo.Drove(job) == holdsTheJob).Process.Kill();
        return Task.CompletedTask;
    });

    [SkippableFact]
    public Task KillingAllSilos_ChangesNothing() => SurviveAsync(2, _ => RestartAsync(2));

    [SkippableFact]
    public Task AFrozenSiloThatWakes_ChangesNothing() =>
        SurviveAsync(3, job => FreezeAsync(deployment.Living.First(silo => silo.Drove(job))));

    [SkippableFact]
    public Task StorageGoingAway_ChangesNothing() =>
        SurviveAsync(2, _ => deployment.Azurite.GoAwayAsync(TimeSpan.FromSeconds(10)));

    [SkippableFact]
    public async Task AStoppingSilo_DrainsSoThatNothingIsComputedTwice()
    {
        await SurviveAsync(3, job => Deployment.StopAsync(deployment.Living.First(silo => silo.Drove(job))));
        Assert.Distinct(Replicates.Where(key => !_earlier.Contains(key)));
    }

    [SkippableFact]
    public async Task AKilledClient_FindsItsJobAgain()
    {
        await deployment.WithSilosAsync(2);
        _earlier = Replicates;
        using (var client = Scclust.Start([.. Command, "--out", _scratch["cluster"], .. deployment.ClientFlags]))
            await client.UntilAsync(() => Replicates.Length > _earlier.Length);
        await AssertEmbeddedAnswerAsync(Command);
        Assert.Distinct(Replicates.Where(key => !_earlier.Contains(key)));
    }

    [SkippableFact]
    public async Task CorruptArtifacts_AreRebuiltOrReported()
    {
        await deployment.WithSilosAsync(2);
        var counts = Samples.Simulate(_scratch["counts"], cells: 300);
        var (store, known) = (new BlobArtifactStore(deployment.Storage.ArtifactsContainer),
            deployment.All.SelectMany(silo => silo.Computed("search-range")).ToArray());
        var older = store.List().ToHashSet();
        (await deployment.RunAsync("run", counts, "--no-map", "--k", "1", "--out", _scratch["first"])).Succeeded();

        var graph = deployment.All.SelectMany(silo => silo.Computed("search-range")).Except(known).Single();
        var chunk = store.List().Except(older).First(key => Content(store, key).AsSpan().IndexOf("uInt16Rows"u8) >= 0);
        foreach (var key in new[] { ArtifactKey.Parse(graph), chunk })
        {
            var bytes = Content(store, key);
            bytes[^1] ^= 1;
            store.Publish(key, stream => stream.Write(bytes));
        }
        await RestartAsync(2); // Their caches hold sound copies.

        // A detached job has no client to supply the input again.
        string[] command = ["run", counts, "--no-map", "--replicates", "25"];
        var job = (await deployment.RunAsync([.. command, "--detach"])).Succeeded().Out.Trim();
        (await deployment.RunAsync("jobs", "download", job, "--out", _scratch["lost"])).Failed(
            1, $"{chunk}", "Run the command again");
        Assert.Equal(2, deployment.All.SelectMany(silo => silo.Computed("search-range")).Count(graph.Equals));
        await AssertEmbeddedAnswerAsync(command);
    }

    /// <summary>Random faults during job after job. docs/cluster.md has the command.</summary>
    [SkippableFact]
    public async Task Chaos_ChangesNothing()
    {
        Skip.IfNot(int.TryParse(Environment.GetEnvironmentVariable("SCCLUST_CHAOS_ROUNDS"), out var rounds),
            "set SCCLUST_CHAOS_ROUNDS to run it");
        var random = new SeededRandom(
            long.Parse(Environment.GetEnvironmentVariable("SCCLUST_CHAOS_SEED") ?? "0", CultureInfo.InvariantCulture), "chaos");
        for (var round = 0; round < rounds; round++, _seed = ++_seeds)
        {
            await SurviveAsync(3, async _ =>
            {
                for (var faults = 1 + random.Next(3); faults > 0; faults--)
                {
                    var victim = deployment.Living[random.Next(3) % deployment.Living.Length];
                    await (random.Next(5) switch
                    {
                        0 => Task.Run(victim.Process.Kill),
                        1 => Deployment.StopAsync(victim),
                        2 => FreezeAsync(victim),
                        3 => RestartAsync(3),
                        _ => deployment.Azurite.GoAwayAsync(TimeSpan.FromSeconds(1 + random.Next(15))),
                    });
                    await deployment.WithSilosAsync(3);
                    await Task.Delay(random.Next(1000));
                }
            });
        }
    }

    private static byte[] Content(BlobArtifactStore store, ArtifactKey key)
    {
        using var stream = store.Open(key)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private Task RestartAsync(int silos)
    {
        foreach (var silo in deployment.Living) silo.Process.Kill();
        return deployment.WithSilosAsync(silos);
    }

    private async Task FreezeAsync(SiloProcess silo)
    {
        silo.Process.Signal("STOP");
        await silo.Process.UntilAsync(() =>
        {
            Thread.Sleep(300);
            return deployment.IsDeclaredDead(silo);
        });
        silo.Process.Signal("CONT");
        Assert.NotEqual(0, (await silo.Process.EndAsync()).Status);
    }

    /// <summary>
    /// Strikes while the replicates of a job are under way, then checks its answer and that finished ones were kept.
    /// </summary>
    private async Task SurviveAsync(int silos, Func<string, Task> fault)
    {
        await deployment.WithSilosAsync(silos);
        _earlier = Replicates;
        var job = (await deployment.RunAsync([.. Command, "--detach"])).Succeeded().Out.Trim();
        await deployment.Living[0].Process.UntilAsync(() => Replicates.Length > _earlier.Length);
        var finished = Replicates;
        var striking = fault(job);
        Assert.DoesNotContain(deployment.All.SelectMany(silo => silo.Process.Lines), line => line.Contains($"Job {job} ended"));
        await striking;

        (await deployment.RunAsync("jobs", "download", job, "--out", _scratch["cluster"], "--force")).Succeeded();
        await AssertSameAsEmbeddedAsync(Command);
        Assert.Equal(finished.Length, Replicates.Count(finished.Contains));
    }

    private async Task AssertEmbeddedAnswerAsync(string[] command)
    {
        (await deployment.RunAsync([.. command, "--out", _scratch["cluster"]])).Succeeded();
        await AssertSameAsEmbeddedAsync(command);
    }

    private async Task AssertSameAsEmbeddedAsync(string[] command)
    {
        (await Scclust.RunAsync([.. command, "--out", _scratch["embedded"], "--force"])).Succeeded();
        foreach (var file in new[] { "cells.tsv", "resolutions.tsv", "markers.tsv" })
            Assert.Equal(File.ReadAllText(_scratch[$"embedded/{file}"]), File.ReadAllText(_scratch[$"cluster/{file}"]));

        var written = deployment.All.SelectMany(silo => silo.Process.Lines).Append(RunRecord.Read(_scratch["cluster"]).ToJson());
        Assert.DoesNotContain(written, text => text.Contains(deployment.Azurite.Key));
    }
}
