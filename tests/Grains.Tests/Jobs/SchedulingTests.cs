using System.Collections.Concurrent;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Tests.Jobs;

[Collection(nameof(Engines))]
public class SchedulingTests(Engines engines)
{
    private static readonly ConcurrentDictionary<Guid, Watch> Watches = [];

    private readonly Guid _id = Guid.NewGuid();

    private Watch Run => Watches.GetOrAdd(_id, _ => new([], new(0)));

    private async Task UntilBegunAsync(int steps)
    {
        for (var tries = 0; Run.Log.Count < steps; tries++, await Task.Delay(10))
            Assert.True(tries < 6000, $"{Run.Log.Count} of {steps} began.");
    }

    [Fact]
    public async Task AStepThatAlwaysFails_EndsItsJobWithItsCause()
    {
        Run.Gate.Release(100);
        var status = await engines.Several.RunAsync(new FanOut(_id, "fail", 1));
        Assert.Equal((JobState.Failed, 3), (status.State, Run.Log.Count));
        Assert.Contains("The kettle boiled dry", status.Cause);
    }

    [Fact]
    public async Task Jobs_TakeTurns()
    {
        _ = Run;
        var first = await engines.One.SubmitAsync(new FanOut(_id, "first", 40));
        await UntilBegunAsync(1);
        var second = await engines.One.SubmitAsync(new FanOut(_id, "second", 5));
        for (var step = 1; step < 45; step++)
        {
            Run.Gate.Release();
            await UntilBegunAsync(step + 1);
        }
        Run.Gate.Release();
        await Task.WhenAll(TestEngine.EndOfAsync(first), TestEngine.EndOfAsync(second));
        Assert.InRange(Run.Log.ToList().FindLastIndex(step => step.Job == "second"), 5, 25);
    }

    [Fact]
    public async Task ASiloThatJoins_GetsWork()
    {
        _ = Run;
        await using var engine = await TestEngine.StartAsync(1);
        var job = await engine.SubmitAsync(new FanOut(_id, "long", 12));
        await UntilBegunAsync(1);
        await engine.Cluster.StartAdditionalSiloAsync();
        await UntilBegunAsync(2); // The first step is still held, so only the new silo can have begun this one.
        Run.Gate.Release(12);
        Assert.Equal(JobState.Done, (await TestEngine.EndOfAsync(job)).State);
        Assert.Equal(2, Run.Log.DistinctBy(step => step.Thread).Count());
    }

    [Fact]
    public async Task Blocks_StayWithTheirSilo()
    {
        Run.Gate.Release(100);
        for (var pass = 0; pass < 3; pass++)
            foreach (var block in Enumerable.Range(0, 16))
                await engines.Several.RunAsync(new FanOut(_id, $"pass {pass}", 1, block));
        Assert.Equal(16, Run.Log.DistinctBy(step => (step.Block, step.Thread)).Count());
        Assert.NotEqual(1, Run.Log.DistinctBy(step => step.Thread).Count());
    }

    [Theory]
    [InlineData("nothing/1", "{}", "does not know"), InlineData("probe/1", "{}", "does not know")]
    [InlineData("fan-out/1", "[", "cannot be read"), InlineData("fan-out/1", null, "too large")]
    [InlineData("run/1", """{"data":{"chunks":[{"key":"../../etc/passwd"}]}}""", "artifact key")]
    public async Task BadRequests_AreRefusedAtOnce(string kind, string? arguments, string cause)
    {
        var request = new JobRequest(new(kind, arguments ?? new(' ', 9 << 20)), "someone", "", "", []);
        Assert.Contains(cause, await engines.One.Cluster.Client.Jobs().SubmitAsync(request));
    }

    private static Nothing Begin(Guid test, string job, int block)
    {
        Watches[test].Log.Enqueue((job, block, Environment.CurrentManagedThreadId));
        Watches[test].Gate.Wait();
        return job == "fail" ? throw new InvalidOperationException("The kettle boiled dry.") : new();
    }

    /// <summary>Which job's steps began on which silo's compute thread, in order, and a gate that holds them.</summary>
    private sealed record Watch(ConcurrentQueue<(string Job, int Block, int Thread)> Log, SemaphoreSlim Gate);

    internal sealed record Nothing;

    [Kind("fan-out", 1)]
    internal sealed record FanOut(Guid Test, string Job, int Steps, int? Block = null) : Workflow
    {
        public override async Task<ArtifactKey> RunAsync(JobContext job) =>
            (await job.RunAllAsync(Enumerable.Range(0, Steps).Select(
                Step<Nothing> (step) => Block is { } block
                    ? new BlockProbe(Test, Job, block)
                    : new Probe(Test, Job, step))))[0].Key;
    }

    [Kind("probe", 1)]
    internal sealed record Probe(Guid Test, string Job, int Number) : ReplicateStep<Nothing>
    {
        protected override Nothing Run(StepContext context) => Begin(Test, Job, Number);
    }

    [Kind("block-probe", 1)]
    internal sealed record BlockProbe(Guid Test, string Job, int Block) : ChunkStep<Nothing>
    {
        protected override ArtifactKey Home() => ArtifactKey.Describing($"{Block}");

        protected override Nothing Run(StepContext context) => Begin(Test, Job, Block);
    }
}
