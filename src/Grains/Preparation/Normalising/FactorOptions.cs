using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>How size factors are found, checked and centred.</summary>
/// <param name="Method">Finds them.</param>
/// <param name="Centring">Across batches.</param>
/// <param name="Repair">Whether to replace unusable factors instead of refusing them.</param>
internal sealed record FactorOptions(FactorMethod Method, BlockCentring Centring = BlockCentring.Lowest, bool Repair = false)
{
    /// <summary>Each cell's total.</summary>
    public static FactorOptions Totals => new(new TargetFactors(1));

    /// <summary>A usable factor for every cell. Part 0 is a <see cref="Supplement"/>.</summary>
    public async Task<Artifact<CellValues>> RunAsync(JobContext job, Prepared cells)
    {
        var runs = await Method.RunAsync(job, cells);
        return await job.RunAsync(new SettleFactors(
            runs, (cells.Batches?.Cells ?? cells.Kept).Labels, cells.Data.CellNames, Method is TargetFactors ? null : Centring,
            Repair)
        {
            Found = Method.HasSupplement() ? runs[0].Part<Supplement>(0) : null,
        });
    }
}

/// <summary>Centres over the kept cells, which have a batch. A filtered cell without a usable factor gets 1.</summary>
[Kind("settle-factors", 1)]
internal sealed record SettleFactors(
    Artifact<CellValues>[] Blocks, Artifact<Grouping> Batches, Artifact<CellNames> Names, BlockCentring? Centring, bool Repair)
    : GatherStep<CellValues>
{
    public Artifact<Supplement>? Found { get; init; }

    protected override CellValues Run(StepContext context)
    {
        var (factors, batches) = (CellValues.Join(context.LoadEach(Blocks)), context.Load(Batches).Labels);
        if (Centring is { } centring) factors = SizeFactors.Centre(factors, batches, centring);
        int[] kept = [.. Enumerable.Range(0, factors.Length).Where(cell => batches[cell] >= 0)];
        var faulty = Array.FindAll(kept, cell => !SizeFactors.IsUsable(factors[cell]));
        if (faulty is [var first, ..])
        {
            if (!Repair)
                throw new InputException(
                    $"{faulty.Length:N0} of {kept.Length:N0} cells have an unusable size factor, the first being "
                    + $"{InputFile.Quote(context.Load(Names).Names[first])} with {factors[first]}. Filter such cells, "
                    + "choose other "
                    + "--size-factors, or add --repair-factors.");
            foreach (var (cell, factor) in kept.Zip(SizeFactors.Sanitise(Numerics.Arrays.Gather<double>(factors, kept))))
                factors[cell] = factor;
        }
        var found = Found is null ? Supplement.Warning([]) : context.Load(Found);
        string[] warnings = faulty is [] ? [] : [$"The unusable size factors of {faulty.Length:N0} cells were replaced."];
        context.SavePart(0, found with { Remarks = found.Remarks.And(new([], warnings)) });
        return new(Array.ConvertAll(factors, factor => SizeFactors.IsUsable(factor) ? factor : 1));
    }
}
