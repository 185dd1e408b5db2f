using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Methods.Combining;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Ensembles;

[Kind("gather-members", 1)]
internal sealed record GatherMembers(Artifact<Member>[] Members) : GatherStep<LabelMatrix>
{
    public static IEnumerable<string> Failures(IEnumerable<Member> members) =>
        members.Where(member => member.Labels is null)
            .Select(member => $"The member {member.Word()} was left out. {member.Account}");

    protected override LabelMatrix Run(StepContext context)
    {
        Member[] members = [.. context.LoadEach(Members)];
        Clustering[] labels = [.. members.Select(member => member.Labels).OfType<Clustering>()];
        return labels.Length >= 2 ? new(labels) : throw new InputException(
            $"An ensemble needs two members. {string.Join(' ', Failures(members))} Name other --members, or use scclust run.");
    }
}

[Kind("combine-members", 2)]
internal sealed record CombineMembers(Artifact<LabelMatrix> Labels, string Function, CombiningOptions Options)
    : CoClusteringStep<ConsensusLabels>
{
    protected override ConsensusLabels Run(StepContext context) =>
        ConsensusFunctions.Find(Function).Combine(context.Load(Labels).Columns, Options);
}

/// <summary>Part 0 holds the clusters of the kept cells.</summary>
[Kind("describe-ensemble", 1)]
internal sealed record DescribeEnsemble(
    Artifact<Member>[] Members, string[] Functions, Artifact<ConsensusLabels>[] Results, CellSample Sample, int? LeastK)
    : GatherStep<MethodOutput>
{
    /// <summary>Whether batches were integrated, which rules out two of the members.</summary>
    public bool Integrated { get; init; }

    protected override MethodOutput Run(StepContext context)
    {
        var (all, results) = (context.LoadEach(Members).ToArray(), context.LoadEach(Results).ToArray());
        var members = Array.FindAll(all, member => member.Labels is not null);
        var clusterings = Array.ConvertAll(members, member => member.Labels!);
        var best = results.Index().MaxBy(result => result.Item.Trials!.Rows[result.Item.Trials.Chosen][^1]).Index;
        var found = Sample.Extend(context, PartialLabels.Of(results[best].Classes), results[best].Confidence);
        context.SavePart(0, found.Clusters);

        Column Labels(string name, Clustering labels) =>
            ResultTables.Labels(name, Sample.Extend(context, PartialLabels.Of(labels), []).Clusters.Labels);
        var output = CombinedOutput.Of(
            Array.ConvertAll(members, member => member.Word()), clusterings, found, Functions, results, best, LeastK, Labels);
        string[] batches = Integrated
            ? ["SC3 and CIDR work on genes, where batches are not corrected, so the ensemble has only Seurat and t-SNE."]
            : [];
        return Sample.Disclose(context, output with
        {
            CellColumns = [.. output.CellColumns, .. members.Select(member => Labels(member.Word(), member.Labels!))],
            Remarks = output.Remarks.And(new([], [.. batches, .. GatherMembers.Failures(all)])),
            Report = output.Report! with
            {
                Methods = $"{string.Join(' ', members.Select(member => member.Account))} {output.Report.Methods}",
            },
        });
    }
}
