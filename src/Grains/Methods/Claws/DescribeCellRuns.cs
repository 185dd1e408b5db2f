using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Claws;

/// <summary>Reduces the runs of claws on cells to one clustering, which is part 0, and describes it.</summary>
[Kind("describe-cell-runs", 1)]
internal sealed record DescribeCellRuns(
    CellRun[] Runs, CellSample Cells, Artifact<CellNames> Names, Artifact<GeneNames> GeneNames, Artifact<ChosenGenes>? Genes,
    ClawsOptions Claws, StageTwo Joining) : CoClusteringStep<MethodOutput>
{
    private static readonly Section GroupSizes = new(
        "groups", "Groups of stage 1", "The cells nearest to each medoid. No cluster can be finer than a group: if the smallest "
        + "clusters have one group each, a higher --k1 may find more.", SectionKind.Points, "groups.tsv")
    { X = "cluster", Y = "size", Colour = "cluster" };

    protected override MethodOutput Run(StepContext context)
    {
        var runs = Array.ConvertAll(Runs, run => PartialLabels.ToClustering(
            Arrays.Gather<int>(context.Load(run.Clusters).Labels, context.Load(run.Groups.Labels).Labels)));
        var agreement = runs.Length > 1 ? Agreement.Of(runs) : null;
        var (clusters, output) = agreement is null
            ? (Grouping.BySize(PartialLabels.Of(runs[0])), new([], [], [], Remarks.None))
            : Consensus(context, runs, agreement);
        context.SavePart(0, clusters);

        var shown = Runs[agreement?.Central ?? 0];
        var groups = context.Load(shown.Groups.Labels);
        var table = GroupTable.Of(groups, clusters, Arrays.Gather<string>(Cells.Names(context, Names), shown.Groups.Medoids));
        return output with
        {
            CellColumns = [.. output.CellColumns, ResultTables.Labels("group", groups.Labels)],
            Tables = [.. output.Tables, table,
                .. shown.Profiles is null ? [] : new[] { Profiles(context, context.Load(shown.Profiles)) }],
            Remarks = output.Remarks.And(new([new("groups", groups.Groups)], Claws.Shortfall(clusters.Groups, "cells"))),
            Report = new(Methods(), [GroupSizes]),
        };
    }

    /// <summary>From the most typical run, each cell moves to the cluster with which it fell most often.</summary>
    private (Grouping Clusters, MethodOutput Output) Consensus(StepContext context, Clustering[] runs, Agreement agreement)
    {
        var votes = Array.ConvertAll(runs, run => new Vote(run));
        var settled = Reassignment.Settle(votes, runs[agreement.Central], keepAll: Claws.K2 is not null);
        var (view, rates, confidence) =
            (new CoClustering(votes, settled), new float[settled.Clusters], new float[settled.Labels.Length]);
        for (var cell = 0; cell < confidence.Length; cell++)
        {
            view.WithClusters(cell, rates);
            confidence[cell] = rates[settled.Labels[cell]];
        }
        var found = Cells.Extend(context, settled.Labels, confidence);
        var output = EnsembleOutput.Of(runs, found);
        return (found.Clusters, output with
        {
            Tables = found.Clusters.Groups is 1 or > Conclusion.MostCompared
                ? output.Tables
                : [.. output.Tables, ResultTables.CellCoClustering(BinnedCoClustering.Of(votes, found.OfSample, confidence))],
            Remarks = new([new("agreement", found.Clusters.Groups > 1 ? agreement.Stability : double.NaN)], []),
        });
    }

    private Table Profiles(StepContext context, Observations profiles) => new("synchrones.tsv",
    [
        Column.Text("gene", Arrays.Gather<string>(context.Load(GeneNames).Symbols, context.Load(Genes!).Genes)),
        .. Enumerable.Range(0, profiles.Count).Select(group => Column.Fixed($"group_{group + 1}", profiles[group].ToArray(), 4)),
    ]);

    private string Methods() =>
        $"Cells were clustered in the two stages of CLAWS. Iterated PAM in shuffled groups of at most "
        + $"{Claws.Rounds.GroupSize:N0} chose {Claws.Rounds.Medoids:N0} medoids, weighted by the cells that they stood for, and "
        + "each cell joined the group of the nearest. "
        + Joining switch
        {
            StageTwo.Graph => "Cells drawn from each group by its size were clustered by graph consensus, and a group took the "
                + "commonest cluster of its own.",
            StageTwo.Pearson => "The groups were clustered by weighted PAM on the correlation of their pseudo-bulk profiles.",
            _ => "The groups were clustered by weighted PAM on the distances between their means.",
        }
        + (Runs.Length == 1 ? "" : $" This was done {Runs.Length} times, and each cell went to the cluster with which it "
            + "co-clustered most; that rate is its confidence.");
}
