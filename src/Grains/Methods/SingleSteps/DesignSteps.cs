using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>The residuals of every gene from a linear model in columns of the metadata, with an intercept.</summary>
internal static class DesignSteps
{
    public static async Task<(Normaliser Residuals, Artifact<Supplement> Terms)> RunAsync(
        JobContext job, Prepared cells, Expression values, string[] terms)
    {
        var design = await job.RunAsync(new ReadDesign(cells.Data.Metadata, cells.Data.CellNames, cells.Kept.Labels, terms));
        var totals =
            await job.RunAllAsync(values.Blocks(groups: 32).Select(block => new TotalDesign(block, cells.Kept.Labels, design)));
        return (new DesignResiduals(values.Normaliser, design, await job.RunAsync(new FitDesign(totals))),
            design.Part<Supplement>(0));
    }
}

/// <summary>A column of numbers is a slope, unless written as factor(NAME); any other has a level for each value.</summary>
[Kind("read-design", 1)]
internal sealed record ReadDesign(Artifact<Table> Table, Artifact<CellNames> Names, Artifact<Grouping> Kept, string[] Terms)
    : GatherStep<Design>
{
    private const int MostColumns = 100;

    protected override Design Run(StepContext context)
    {
        var (kept, columns, words) = (context.Load(Kept), new List<double[]>(), new List<string>());
        var cells = kept.Members()[0];
        foreach (var term in Terms)
        {
            var forced = term.StartsWith("factor(", StringComparison.Ordinal) && term.EndsWith(')');
            var column = Metadata.Find(context.Load(Table), forced ? term[7..^1] : term, "--design");
            var (texts, numbers) = (Metadata.Texts(column), Arrays.Gather<double>(Metadata.Numbers(column), cells));
            Metadata.Require(
                cells.Where(cell => texts[cell] == ""), "a value", column.Name, "--design", () => context.Load(Names).Names);
            string[] levels = !forced && numbers.All(double.IsFinite) ? [] : [.. cells.Select(cell => texts[cell]).Distinct()];
            if (columns.Count + levels.Length > MostColumns)
                throw new InputException($"With {InputFile.Quote(column.Name)}, --design has over {MostColumns} terms. "
                    + "Name columns with fewer values.");
            if (levels is []) Numerics.Kernels.Rows.Centre(numbers);
            columns.AddRange(levels is []
                ? [kept.Spread(numbers, 0)]
                : levels.Skip(1).Select(level => Array.ConvertAll(texts, text => text == level ? 1.0 : 0)));
            words.Add($"{InputFile.Quote(column.Name)} as {(levels is [] ? "a number" : $"{levels.Length} levels")}");
        }
        var sentence = $"Residuals were taken from a linear model with an intercept and {string.Join(", ", words)}.";
        context.SavePart(0, new Supplement(new Remarks([], [], [sentence])) { Methods = sentence });
        return Design.Mean(kept.Labels.Length).With(columns);
    }
}

[Kind("total-design", 1)]
internal sealed record TotalDesign(CellBlock Block, Artifact<Grouping> Kept, Artifact<Design> Design)
    : BlockStep<DesignTotals>(Block)
{
    protected override DesignTotals Run(StepContext context)
    {
        var cells = Block.Members(context.Load(Kept))[0];
        return DesignTotals.Of(Block.Open(context).Subset(Axis.Columns, cells), Block.Of(context.Load(Design), cells));
    }
}

[Kind("fit-design", 1)]
internal sealed record FitDesign(Artifact<DesignTotals>[] Blocks) : GatherStep<GeneScaling>
{
    protected override GeneScaling Run(StepContext context) =>
        GeneScaling.Fit(DesignTotals.Merge(context.LoadEach(Blocks)), new(Scale: false, Cap: double.PositiveInfinity));
}
