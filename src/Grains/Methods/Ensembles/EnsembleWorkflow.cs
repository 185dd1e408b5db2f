using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Batches;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Ensembles;

/// <param name="Members">The methods that cluster the cells.</param>
/// <param name="Functions">What combines them. Of several, that with the highest ANMI wins, and the first on ties.</param>
/// <param name="Combining">Their settings.</param>
/// <param name="Sample">The most cells to cluster.</param>
internal sealed record EnsembleRequest(MemberOptions Members, string[] Functions, CombiningOptions Combining, int? Sample = null);

/// <summary>SAFE and SAME: up to four methods cluster the cells side by side, and a consensus function combines them.</summary>
[Kind("cluster-ensemble", 1)]
internal sealed record EnsembleWorkflow(
    Dataset Data, PreparationOptions Preparation, EnsembleRequest Request, ConclusionOptions Ending)
    : Workflow
{
    /// <summary>CIDR and the density peaks visit every pair of cells.</summary>
    public const int MostCells = 20_000;

    private MemberOptions Options => Request.Members;

    /// <summary>Whether batches are corrected, which happens in components, where SC3 and CIDR cannot follow.</summary>
    public static bool Integrates(PreparationOptions preparation) =>
        preparation.Batch is { Integration: not BlockedPca { Kind: BlockedPcaKind.None } };

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        if (Data.Values is not (ValueKind.Counts or ValueKind.Normalised))
            throw new InputException(
                $"The members take counts, CPM, RPKM or FPKM, and the input was read as {Data.Values.Word()}. Give counts, or "
                + "cluster it in several ways and use scclust combine.");
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 20);
        RequireRoom(CellSample.Planned(cells, Request.Sample));
        var points = await Embedding.OfAsync(job, cells);
        var sample = await CellSample.DrawAsync(job, cells, points, Request.Sample, Ending.Seed);
        var members = await job.StageAsync("Members", job => MembersAsync(job, cells, points, sample));
        var output = await job.StageAsync("Consensus", async job =>
        {
            var labels = await job.RunAsync(new GatherMembers(members));
            var found =
                await job.RunAllAsync(Request.Functions.Select(name => new CombineMembers(labels, name, Request.Combining)));
            return await job.RunAsync(new DescribeEnsemble(members, Request.Functions, found, sample, Request.Combining.LeastK)
            {
                Integrated = Integrates(Preparation),
            });
        });
        return await Conclusion.RunAsync(job, cells, points, output.Part<Grouping>(0), Ending, _ => Task.FromResult(output));
    }

    private async Task<Artifact<Member>[]> MembersAsync(JobContext job, Prepared cells, Embedding points, CellSample sample)
    {
        var (seed, input) = (Ending.Seed, Integrates(Preparation) ? null : await MemberInput.OfAsync(job, cells, sample));
        Task<Artifact<Member>>? If(MemberKind kind, Func<Task<Artifact<Member>>> run) =>
            Options.Kinds.Contains(kind) ? run() : null;
        var cidr = If(MemberKind.Cidr, () => job.RunAsync(new ClusterByCidr(input!, Options.SmoothImputation)));
        var sc3 = If(MemberKind.Sc3, () => Sc3Steps.RunAsync(job, input!, Options, seed));
        var seurat = If(MemberKind.Seurat, () => SeuratAsync(job, cells, sample, cidr));
        var map = If(MemberKind.Tsne, () => job.RunAsync(
            new MapForPeaks(input, Options.VariableGenes, input is null ? points : null, sample, seed)));
        var done = await Task.WhenAll(new[] { sc3, cidr, seurat, map }.OfType<Task<Artifact<Member>>>());
        if (map is null) return done;
        var most = (await Task.WhenAll(done.Select(job.LoadAsync))).Max(member => member.Labels?.Clusters ?? 0);
        return [.. done[..^1], await job.RunAsync(new ClusterPeaks(done[^1], Math.Max(2, most), seed))];
    }

    private async Task<Artifact<Member>> SeuratAsync(
        JobContext job, Prepared cells, CellSample sample, Task<Artifact<Member>>? cidr)
    {
        var count = Options.Components ?? (cidr is null ? null : (await job.LoadAsync(await cidr)).Components);
        var points = await Embedding.OfAsync(job, cells with
        {
            Options = cells.Options with
            {
                Genes = new() { Ranking = GeneRanking.Vst },
                Components = new() { Scaling = ScalingMode.Unit, Count = count },
            },
            Genes = Data.Values == ValueKind.Counts ? cells.Genes : cells.Genes with { Values = new Logged(new AsGiven()) },
        });
        var resolution = sample.Count < Options.SeuratMinCells ? Options.SmallResolution : Options.Resolution;
        return await job.RunAsync(new ClusterAsSeurat(points.Points, sample, resolution, Ending.Seed));
    }

    private void RequireRoom(int cells)
    {
        if (cells > MostCells)
            throw new InputException(
                $"The members compare all pairs of at most {MostCells:N0} cells, and there are {cells:N0}. Add --sample 5000, or "
                + "any size up to that limit.");
        var bytes = Math.Max(
            Options.Kinds.Contains(MemberKind.Cidr) ? ClusterByCidr.Bytes(cells) : 0,
            Options.Kinds.Contains(MemberKind.Sc3) ? Sc3Steps.Bytes(Math.Min(cells, Options.SvmMax)) : 0);
        if (bytes > WorkingMemory.Budget)
            throw new InputException(
                $"The pairs of {cells:N0} cells need {bytes / 1e9:F1} GB, and {WorkingMemory.Budget / 1e9:F1} GB are free "
                + "for them. Raise --memory, or add a smaller --sample.");
    }
}
