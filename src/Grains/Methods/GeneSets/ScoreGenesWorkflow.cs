using ScClust.Formats;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Genes;

namespace ScClust.Grains.Methods.GeneSets;

/// <summary>Each cell's score for each set of genes.</summary>
/// <param name="Data">The input.</param>
/// <param name="Preparation">Its filters, normalisation and batches.</param>
/// <param name="Sets">The user's.</param>
/// <param name="Module">For Seurat's module scores; null for libscran's.</param>
/// <param name="Scale">Whether libscran's scale the genes.</param>
[Kind("score-genes", 1)]
internal sealed record ScoreGenesWorkflow(
    Dataset Data, PreparationOptions Preparation, NamedGenes[] Sets, ModuleOptions? Module, bool Scale) : Workflow
{
    // The sets that one step multiplies have about so many genes together, which bounds its copy of the block.
    private const int GenesPerRun = 4000, LargestSet = 5000;

    // As if for so many groups, so that small chunks are joined.
    private const int Joining = 32;

    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var (cells, values, names) = await StepValues.OfAsync(job, Data, Preparation);
        var matched = await job.RunAsync(new MatchGeneSets(names, Sets));
        var blocks = cells.Batches?.Cells ?? cells.Kept;
        var fitted = await job.StageAsync("Gene sets", async job =>
        {
            var moments = await GroupMoments.RunAsync(job, values, blocks);
            return Module is null
                ? await FitAsync(job, values, blocks, matched, moments)
                : [await job.RunAsync(new DrawModules(matched, moments, Module))];
        });
        return await job.StageAsync("Scores", async job =>
        {
            var rows = await job.RunAllAsync(
                values.Blocks().Select(block => new ScoreBlock(block, matched, fitted, blocks.Labels, Data.CellNames)));
            var own = await job.RunAsync(new DescribeScores(matched, fitted, names, new("scores.tsv", rows), Module is not null));
            return (await job.RunAsync(new TabulateStep(cells) { Own = own })).Key;
        });
    }

    private async Task<Artifact<FittedSets>[]> FitAsync(
        JobContext job, Expression values, Groups blocks, Artifact<MatchedSets> matched, Artifact<GeneMoments> moments)
    {
        var (sets, weights) = (await job.LoadAsync(matched), Preparation.Batch?.Weights);
        if (Array.FindIndex(sets.Rows, rows => rows.Length > LargestSet) is >= 0 and var large)
            throw new InputException(
                $"The set {InputFile.Quote(sets.Names[large])} has {sets.Rows[large].Length:N0} genes, and --method pca takes "
                + $"{LargestSet:N0}. Remove it, or use --method module.");
        var design = await job.RunAsync(new MakeDesign(blocks.Labels, Levels: true, weights, Covariates: null));
        var genes = 0;
        var runs = sets.Rows.Index().GroupBy(set => (genes += set.Item.Length) / GenesPerRun, set => set.Index).ToList();
        return await Task.WhenAll(runs.Select(async run =>
        {
            var own = await job.RunAsync(new CentreSets(matched, [.. run], moments, weights ?? new(), Scale));
            var grams = await job.RunAllAsync(
                values.Blocks(Joining).Select(block => new MultiplySets(block, own, blocks.Labels, design)));
            return await job.RunAsync(new FitSets(own, grams));
        }));
    }
}
