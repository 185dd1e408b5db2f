using System.CommandLine;
using System.CommandLine.Invocation;
using ScClust.Client.Display;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.Rsec;
using ScClust.Numerics.Rsec;

namespace ScClust.Client.Options;

/// <summary>The options that clusterMany crosses, with its defaults or those of RSEC.</summary>
internal sealed class GridFlags(bool rsec)
{
    private static readonly Option<bool> DryRun = Flag.Switch("--dry-run", "List the clusterings, and make none");

    private readonly Option<string[]> _functions = Flag.Names("--cluster-function", $"Any of {RecipeFlags.Functions}")
        .Defaulting([rsec ? "hierarchical01" : "pam"]);

    private readonly Option<WholeRange[]> _ks = Flag.List(
        "--k", "N|A..B,...", "Numbers of clusters; in a sequential search, the first",
        $"numbers or ranges from 2 to {RecipeFlags.MostK}",
        text => Flag.ParseRange(text, 2, RecipeFlags.MostK) is { } range ? (true, range) : (false, new WholeRange(0, 0)))
        .Defaulting(rsec ? [new(4, 15)] : []);

    private readonly Option<double[]> _alphas =
        Flag.Numbers("--alphas", "hierarchical01, tight: the distance allowed within a cluster", 0, 1)
            .Defaulting(rsec ? [0.1, 0.2, 0.3] : [0.1]);

    private readonly Option<double[]> _betas = Flag.List(
        "--betas", "X,...", "Sequential: the Jaccard index from which a cluster is stable",
        $"numbers {RecipeFlags.BetweenZeroAndOne}", RecipeFlags.ParseBeta).Defaulting([0.9]);

    private readonly Option<bool[]> _sequential = Either("--sequential", "Take out one stable cluster at a time", rsec);
    private readonly Option<bool[]> _subsample =
        Either("--subsample", "Cluster by how often subsamples put cells together", rsec);
    private readonly Option<bool[]> _bestK = Either("--find-best-k", "Choose among --k by the mean silhouette width", false);
    private readonly Option<bool[]> _removeSil = Either("--remove-sil", "Unassign cells of low silhouette width", false);
    private readonly Option<double[]> _cutoffs =
        Flag.Numbers("--sil-cutoff", "... that is, of at most this", -1, 1).Defaulting([0]);

    private readonly Option<ReduceMethod[]> _reductions = Flag.List(
        "--reduce-method", "NAME,...",
        $"Any of {Flag.Words<ReduceMethod>()}; by default {(rsec ? "pca for expression, else " : "")}none",
        $"any of {Flag.Words<ReduceMethod>()}", Flag.ParseWord<ReduceMethod>);

    private readonly Option<double[]> _components =
        Dimensions("--n-reduced-dims", "pca: components (50), or below 1 their share of the variance");
    private readonly Option<double[]> _genes =
        Dimensions("--n-filter-dims", "Filters: genes (1000), or below 1 the quantile to exceed");

    private readonly Option<int[]> _minSizes = Flag.List(
        "--min-sizes", "N,...", "Smaller clusters are unassigned", "whole numbers",
        text => Flag.ParseWhole(text, 0, int.MaxValue)).Defaulting([1]);

    private readonly Option<string[]> _distances = Flag.Names("--dist-function", $"Any of {RecipeFlags.Distances}");

    public Option[] All()
    {
        _ks.Aliases.Add(rsec ? "--k0s" : "--ks");
        return
        [
            _functions, _ks, _alphas, _betas, _sequential, _subsample, _reductions, _components, _genes, _minSizes, _bestK,
            _removeSil, _cutoffs, _distances, DryRun,
        ];
    }

    /// <summary>Refuses at once a grid that would suit no input, and says how to make the workflow.</summary>
    public Func<Dataset, Workflow> Plan(ParseResult parsed, Func<Dataset, Grid, RunOptions, Workflow> workflow)
    {
        GridOf(parsed, ValueKind.Counts, int.MaxValue, int.MaxValue);
        return data =>
        {
            var grid = GridOf(parsed, data.Values, data.Genes, data.Cells);
            return workflow(data, grid, RecipeFlags.Run(parsed, RecipeFlags.Idle(parsed, grid.Rows)));
        };
    }

    /// <summary>Lets --dry-run stand in for the command's action.</summary>
    public Command WithDryRun(Command command, Terminal terminal)
    {
        var run = (AsynchronousCommandLineAction)command.Action!;
        command.SetAction((parsed, cancellation) =>
            parsed.GetValue(DryRun) ? Task.FromResult(List(parsed, terminal)) : run.InvokeAsync(parsed, cancellation));
        return command;
    }

    private int List(ParseResult parsed, Terminal terminal)
    {
        var source = InputFlags.Open(parsed);
        var grid = GridOf(parsed, source.Values, source.GeneIds.Length, source.CellNames.Length);
        using var text = new MemoryStream();
        TsvWriter.Write(new("grid.tsv", GridResult.Settings(grid)), text);
        terminal.Out.Write(System.Text.Encoding.UTF8.GetString(text.ToArray()));
        foreach (var warning in GridResult.Omissions(grid).Concat(RecipeFlags.Idle(parsed, grid.Rows)))
            terminal.Note($"Warning: {warning}");
        return Cli.Done;
    }

    private Grid GridOf(ParseResult parsed, ValueKind values, int genes, int cells) =>
        Grid.Of(Settings(parsed, values), ClusteringRun.KindOf(values), genes, cells, RecipeFlags.Known(parsed));

    private GridOptions Settings(ParseResult parsed, ValueKind values)
    {
        T[] Of<T>(Option<T[]> option) => [.. (parsed.GetValue(option) ?? []).Distinct()];
        var reductions = RecipeFlags.Reductions(parsed, Of(_reductions));
        var reduces = rsec && values is not (ValueKind.Features or ValueKind.Distances);
        return new(
            RecipeFlags.Shared(parsed, ""), Of(_functions), [.. Of(_ks).SelectMany(range => range.All()).Distinct()],
            Of(_alphas), Of(_betas), Of(_sequential), Of(_subsample),
            reductions is [] && reduces ? [ReduceMethod.Pca] : reductions, Of(_components), Of(_genes),
            Of(_minSizes), Of(_bestK), Of(_removeSil), Of(_cutoffs),
            [.. Of(_distances).Select(name => name.ToLowerInvariant())]);
    }

    private static Option<bool[]> Either(string name, string description, bool standard) => Flag.List(
        name, "true|false,...", description, "true, false or both", text => (bool.TryParse(text, out var on), on))
        .Defaulting([standard]);

    private static Option<double[]> Dimensions(string name, string description) =>
        Flag.List(name, "X,...", description, "whole numbers, or shares between 0 and 1", RecipeFlags.ParseDimensions);
}
