using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Blocks;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Methods.GeneSets;

/// <summary>The sets that have genes in the input.</summary>
internal sealed record MatchedSets(string[] Names, int[][] Rows, string[] Warnings);

internal sealed record CentredSets(FeatureSet[] Sets);

/// <summary>One for each set; none if the block has no kept cell.</summary>
internal sealed record SetGrams(Gram[] Grams);

/// <summary>Each set's score, and the weights of its genes if it has any.</summary>
internal sealed record FittedSets(LinearScore[] Scores, double[][] Weights);

[Kind("match-gene-sets", 1)]
internal sealed record MatchGeneSets(Artifact<GeneNames> Names, NamedGenes[] Sets) : GatherStep<MatchedSets>
{
    protected override MatchedSets Run(StepContext context)
    {
        var (names, warnings) = (context.Load(Names), new List<string>());
        var found = NamedGenes.Match(Sets, new(names.Ids, names.Symbols), warnings);
        return new(Array.ConvertAll(found, set => set.Name), Array.ConvertAll(found, set => set.Rows), [.. warnings]);
    }
}

[Kind("draw-modules", 1)]
internal sealed record DrawModules(Artifact<MatchedSets> Sets, Artifact<GeneMoments> Moments, ModuleOptions Options)
    : GatherStep<FittedSets>
{
    protected override FittedSets Run(StepContext context)
    {
        var means = context.Load(Moments).Means;
        return new(Array.ConvertAll(context.Load(Sets).Rows, rows => ModuleScore.Draw(means, rows, Options).AsLinear()), []);
    }
}

[Kind("centre-sets", 1)]
internal sealed record CentreSets(
    Artifact<MatchedSets> Sets, int[] Chosen, Artifact<GeneMoments> Moments, BlockWeightOptions Weights, bool Scale)
    : GatherStep<CentredSets>
{
    protected override CentredSets Run(StepContext context) =>
        new(Array.ConvertAll(Chosen, set => FeatureSet.Of(context.Load(Sets).Rows[set], context.Load(Moments), Weights, Scale)));
}

[Kind("multiply-sets", 1)]
internal sealed record MultiplySets(
    CellBlock Block, Artifact<CentredSets> Sets, Artifact<Grouping> Batches, Artifact<Design> Design)
    : BlockStep<SetGrams>(Block)
{
    protected override SetGrams Run(StepContext context)
    {
        var (sets, batches) = (context.Load(Sets).Sets, Block.Of(context.Load(Batches).Labels));
        int[] genes = [.. sets.SelectMany(set => set.Genes).Distinct().Order()];
        int[] cells = Array.FindAll(Arrays.Sequence(Block.Cells), cell => batches[cell] >= 0);
        if (cells is []) return new([]);

        // Held by gene, each set costs its own values and not a scan of the block.
        var byGene = Block.Open(context).Subset(Axis.Rows, genes).Subset(Axis.Columns, cells).ToCompressed(Axis.Rows);
        var design = Block.Of(context.Load(Design), cells);
        return new(Array.ConvertAll(sets, set => set.Multiply(
            byGene.Subset(
                Axis.Rows, Array.ConvertAll(set.Genes, gene => Array.BinarySearch(genes, gene))).ToCompressed(Axis.Columns),
            design)));
    }
}

[Kind("fit-sets", 1)]
internal sealed record FitSets(Artifact<CentredSets> Sets, Artifact<SetGrams>[] Blocks) : GatherStep<FittedSets>
{
    protected override FittedSets Run(StepContext context)
    {
        var grams = context.LoadEach(Blocks).Select(block => block.Grams).Where(own => own is not [])
            .Aggregate((sums, next) => [.. sums.Zip(next, (sum, own) => Gram.Merge([sum, own]))]);
        var fits = context.Load(Sets).Sets.Zip(grams, (set, gram) => set.Fit(gram)).ToArray();
        return new(Array.ConvertAll(fits, fit => fit.Score), Array.ConvertAll(fits, fit => fit.Weights));
    }
}

/// <summary>The rows of scores.tsv for a block's kept cells.</summary>
[Kind("score-block", 1)]
internal sealed record ScoreBlock(
    CellBlock Block, Artifact<MatchedSets> Sets, Artifact<FittedSets>[] Fitted, Artifact<Grouping> Batches,
    Artifact<CellNames> Names)
    : BlockStep<TableRows>(Block)
{
    protected override TableRows Run(StepContext context)
    {
        var batches = Block.Of(context.Load(Batches).Labels);
        var cells = Array.FindAll(Arrays.Sequence(Block.Cells), cell => batches[cell] >= 0);
        var scores = LinearScore.Of(
            [.. context.LoadEach(Fitted).SelectMany(own => own.Scores)], Block.Open(context).Subset(Axis.Columns, cells),
            Arrays.Gather<int>(batches, cells));
        var headings = RepeatedNames.MakeCellsUnique(["cell", .. context.Load(Sets).Names], []);
        Column[] columns =
        [
            Column.Text(headings[0], Arrays.Gather<string>(Block.Of(context.Load(Names).Names), cells)),
            .. headings[1..].Zip(scores, (heading, own) => Column.Fixed(heading, own, 5)),
        ];
        return TableRows.Of(columns, first: Block.Start == 0);
    }
}

[Kind("describe-scores", 1)]
internal sealed record DescribeScores(
    Artifact<MatchedSets> Sets, Artifact<FittedSets>[] Fitted, Artifact<GeneNames> Names, LongTable Scores, bool Modules)
    : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var sets = context.Load(Sets);
        var weights = Arrays.Concat(context.LoadEach(Fitted).SelectMany(own => own.Weights));
        Table genes = new("set_genes.tsv",
        [
            Column.Text("set", [.. sets.Names.Zip(sets.Rows).SelectMany(set => set.Second.Select(_ => set.First))]),
            .. StepValues.GeneColumns(context.Load(Names), Arrays.Concat(sets.Rows)),
            .. Modules ? [] : new[] { Column.Fixed("weight", weights, 5) },
        ]);
        var sentence = $"Cells were scored for {sets.Names.Length:N0} gene {(sets.Names.Length == 1 ? "set" : "sets")} "
            + (Modules ? "against control genes of the same abundance." : "by the first principal component of each.");
        return new([], [], [genes], new([new("sets", sets.Names.Length)], sets.Warnings, [sentence]))
        {
            LongTables = [Scores],
            Report = new(sentence, []),
        };
    }
}
