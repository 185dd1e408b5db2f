using ScClust.Formats.Results;

namespace ScClust.Client.Tests.Commands;

/// <summary>What only a process of its own can show.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private string[] Command => ["run", Samples.Counts, "--out", _scratch.Root];

    private int Stored() => Directory.Exists(_scratch["store"])
        ? Directory.GetFiles(_scratch["store"], "*", SearchOption.AllDirectories).Length
        : 0;

    private async Task AssertTheUsualCellsAsync() =>
        Assert.Equal(File.ReadAllText(Path.Combine(await Samples.Result, "cells.tsv")), File.ReadAllText(_scratch["cells.tsv"]));

    [Theory]
    [InlineData("1", "DOTNET_EnableAVX2=0"), InlineData("5", "LC_ALL=de_DE.UTF-8")]
    public async Task Cells_DoNotDependOnTheMachine(string threads, string setting)
    {
        using var run = Scclust.Start([.. Command, "--threads", threads, "--memory", "512M"], setting);
        (await run.EndAsync()).Succeeded();
        await AssertTheUsualCellsAsync();
    }

    [SkippableTheory]
    [InlineData("KILL", 137), InlineData("TERM", 130)]
    public async Task AStoppedRun_GoesOnFromWhatItFinished(string signal, int status)
    {
        Skip.If(OperatingSystem.IsWindows(), "needs signals");
        using (var run = Scclust.Start(Command))
        {
            await run.UntilAsync(() => Stored() > 40);
            run.Signal(signal);
            Assert.Equal(status, (await run.EndAsync()).Status);
        }
        Assert.False(File.Exists(_scratch["cells.tsv"]));

        (await Scclust.RunAsync(Command)).Succeeded();
        await AssertTheUsualCellsAsync();
        var quality = RunRecord.Read(_scratch.Root).Steps.Single(step => step.Name == "Quality control");
        Assert.Equal(quality.Tasks, quality.Reused);
    }

    [SkippableFact]
    public async Task TheEmbeddedSilo_OpensNoNetworkSocket()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "needs /proc");
        using var run = Scclust.Start(Command);
        await run.UntilAsync(() => Stored() > 20);
        run.Signal("STOP");
        var open = Directory.GetFiles($"/proc/{run.Id}/fd").Select(file => new FileInfo(file).LinkTarget).ToArray();
        var network = new[] { "tcp", "tcp6", "udp", "udp6" }.Select(kind => $"/proc/{run.Id}/net/{kind}").Where(File.Exists)
            .SelectMany(File.ReadAllLines).Select(
                line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]");
        Assert.NotEmpty(open);
        Assert.Empty(open.Intersect(network));
    }
}
