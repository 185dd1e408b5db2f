using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Normalisation.Bay;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>One condition's priors. The last two are empty if they were not computed.</summary>
internal sealed record ConditionPriors(
    string Name, double[] Means, double[] MomentSizes, double[] LikeliestSizes, double[] AdjustedSizes);

/// <summary>baynorm_priors.json.</summary>
internal sealed record SavedPriors(string[] GeneIds, double[]? ReadsPerMolecule, ConditionPriors[] Conditions) : SavedModel
{
    public const string FileName = "baynorm_priors.json";

    public static SavedPriors Read(string path) => Read<SavedPriors>(path, FileName, "normalize baynorm");

    protected override bool IsConsistent() => Conditions is not [] && Conditions.All(own =>
        own.Means.Length == GeneIds.Length && own.MomentSizes.Length == GeneIds.Length
            && (own.AdjustedSizes is [] || own.AdjustedSizes.Length == GeneIds.Length)
        && own.Means.All(mean => mean >= 0) && own.MomentSizes.Concat(own.AdjustedSizes).All(size => size > 0));
}

/// <summary>Adjusts the sizes. Part 0 is the file, and part 1 + c the priors that condition c uses.</summary>
[Kind("save-priors", 1)]
internal sealed record SavePriors(
    Artifact<BayPriors>[] ByMoments, Artifact<CellValues>[][] Likeliest, string[] Conditions, Artifact<GeneNames> Names,
    double[]? ReadsPerMolecule)
    : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        var warnings = new List<string>();
        ConditionPriors[] conditions = [.. Conditions.Select((name, at) =>
        {
            var (first, likeliest) = (context.Load(ByMoments[at]), CellValues.Join(context.LoadEach(Likeliest[at])));
            var adjusted = likeliest is [] ? null : first.Adjusted(likeliest);
            if (likeliest is not [] && adjusted is null)
                warnings.Add($"Too few genes of {InputFile.Quote(name)} have a likeliest size within the bounds, "
                    + "so bayNorm kept the moments' sizes.");
            context.SavePart(at + 1, adjusted ?? first);
            return new ConditionPriors(name, first.Means, first.Sizes, likeliest, adjusted?.Sizes ?? []);
        })];
        var file =
            context.SavePart(0, new TableRows(new SavedPriors(context.Load(Names).Ids, ReadsPerMolecule, conditions).ToJson()));
        return Supplement.Warning(warnings) with { Files = [new(SavedPriors.FileName, [file])] };
    }
}

/// <summary>Part c holds the saved priors of condition c, in the order of this input's genes.</summary>
[Kind("match-priors", 1)]
internal sealed record MatchPriors(
    Artifact<SavedPriors> Saved, string[] Conditions, Artifact<GeneNames> Names, double[]? ReadsPerMolecule, bool MomentsOnly)
    : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        var (saved, ids) = (context.Load(Saved), context.Load(Names).Ids);
        if (!(saved.ReadsPerMolecule ?? []).SequenceEqual(ReadsPerMolecule ?? []))
            throw new InputException(
                $"The priors were fitted with "
                + $"{(saved.ReadsPerMolecule is { } own ? $"--umi-sffl {string.Join(',', own)}" : "no --umi-sffl")}. "
                + "Give the same.");
        var known = saved.GeneIds.Index().ToLookup(gene => gene.Item, gene => gene.Index);
        var rows = ids.SequenceEqual(saved.GeneIds)
            ? Numerics.Arrays.Sequence(ids.Length)
            : Array.ConvertAll(ids, id => known[id].ToArray() is [var only] ? only
                : throw new InputException($"The priors have no single gene {InputFile.Quote(id)}. "
                    + "Give counts with the genes that they were fitted to."));
        foreach (var (at, name) in Conditions.Index())
        {
            var priors = (saved.Conditions is [{ Name: Factor.Whole } all]
                ? all
                : Array.Find(saved.Conditions, own => own.Name == name))
                ?? throw new InputException(
                    $"The priors are those of "
                    + $"{string.Join(", ", saved.Conditions.Select(own => InputFile.Quote(own.Name)))}, not of "
                    + $"{InputFile.Quote(name)}. Give --conditions with these names.");
            if (!MomentsOnly && priors.AdjustedSizes is [])
                throw new InputException("These priors have no adjusted sizes. Add --moments-only.");
            context.SavePart(at, new BayPriors(
                Numerics.Arrays.Gather<double>(priors.Means, rows),
                Numerics.Arrays.Gather<double>(MomentsOnly ? priors.MomentSizes : priors.AdjustedSizes, rows)));
        }
        return Supplement.Warning([]);
    }
}
