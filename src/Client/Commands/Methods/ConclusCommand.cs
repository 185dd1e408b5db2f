using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Methods.Conclus;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Batches;
using ScClust.Grains.Preparation.Filtering;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Trees;

namespace ScClust.Client.Commands.Methods;

/// <summary>The conclus package's steps, with its defaults.</summary>
internal static class ConclusCommand
{
    public static readonly Option<Linkage> Method =
        Flag.Word("--clustering-method", "The linkage of the trees of cells and of clusters", Linkage.WardD2);

    public static readonly Option<int> Top = Flag.Whole("--n-top", "Top markers of each cluster", 10, 1, 1000);

    public static readonly Option<bool> RemoveDuplicates =
        Flag.Switch("--remove-duplicates", "List a top marker only for its first cluster; false lists it for all")
            .Defaulting(true);

    public static readonly Option<bool> Trial =
        Flag.Switch("--trial", "One map and one DBSCAN run, with the neighbour distances and an epsilon from their knee");

    private const int MostRuns = 10_000;

    private static readonly Option<int[]> Pcs = Flag.List(
        "--pcs", "N,...", "Leading components of each map; by default 4,6,8,10,20,40,50, in a trial 4",
        "whole numbers from 1 to 500", text => Flag.ParseWhole(text, 1, 500));

    private static readonly Option<double[]> Perplexities =
        Flag.Numbers("--perplexities", "Of the maps; by default 30,40, in a trial 30", 1, 1000);

    private static readonly Option<double[]> Epsilon =
        Flag.Numbers("--epsilon", "DBSCAN's radii, in t-SNE units; by default 1.3,1.4,1.5, in a trial 1.4", 0.001, 1e6);

    private static readonly Option<int[]> MinPoints = Flag.List(
        "--min-points", "N,...", "Cells within the radius of a core cell; by default 3,4, in a trial 5",
        "whole numbers from 1 to 1000", text => Flag.ParseWhole(text, 1, 1000));

    private static readonly Option<string> K = Flag.Parsed(
        "--k", "N|auto", "The number of clusters; auto is the median of the runs'", "auto or a whole number from 1 to 10000",
        text => (text == "auto" || Flag.ParseWhole(text, 1, 10_000).Valid, text)).Defaulting($"{ConclusRequest.UsualClusters}");

    private static readonly Option<int> GeneCells =
        Flag.Whole("--gene-min-cells", "Keep genes detected in more than so many kept cells", 10, 0, 100_000_000);

    private static readonly Option<string?> Annotation =
        Flag.Text("--annotation", "FILE", "A table or GTF file of genes, for the filters and to describe the top markers");

    private static readonly Option<bool> RemoveNoSymbol =
        Flag.Switch("--remove-no-symbol", "Leave out genes to which the annotation gives no symbol");

    private static readonly Option<int?> Picture =
        Flag.OptionalWhole("--tsne-picture", "Show this t-SNE as the result's map, in place of a UMAP", 1);

    private static Option[] OfConsensus => [K, Method, Top, RemoveDuplicates, Picture];

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "conclus", "CONCLUS: the consensus of many DBSCAN runs on many t-SNE maps, for rare populations.",
        "scclust cluster conclus counts --out trial --trial",
        "scclust cluster conclus counts --out results --k 12 --annotation genes.gtf.gz",
        "scclust cluster conclus counts --out results --pcs 8,10,20,40,50,80,100 --perplexities 200,240")
        .Uploads(
            terminal,
            [
                Pcs, Perplexities, Epsilon, MinPoints, .. OfConsensus, Trial, GeneCells, Annotation, RemoveNoSymbol,
                AnalysisFlags.Sample, .. AnalysisFlags.All.Except([FilterFlags.Mads, .. ComponentFlags.Shaping]),
            ],
            parsed =>
            {
                var (request, ending) = (Request(parsed), AnalysisFlags.Conclusion(parsed));
                var (given, annotation) =
                    (PreparationFlags.Of(parsed, "scran"), UserFiles.Read(parsed, Annotation, GeneAnnotation.Read));
                return (artifacts, data) =>
                {
                    var names = artifacts.Load(data.GeneNames);
                    var (own, notes) = (request with { Grid = Suited(parsed, request.Grid, data, names) }, new List<string>());
                    if (own.Picture >= own.Grid.Maps().Length)
                        throw new InputException($"There are {own.Grid.Maps().Length} maps. Lower --tsne-picture.");
                    var genes = annotation?.Join(names.Ids, names.Symbols, notes);
                    var preparation = Preparation(parsed, given, data.Values, own.Grid) with
                    {
                        Filters = Filters(parsed, given.Filters, data.Values, genes, names.Ids, notes),
                    };
                    var ranking = own.Ranking with { Annotation = genes is null ? null : Upload(artifacts, genes, names) };
                    return new ConclusWorkflow(data, preparation, own with { Ranking = ranking, Notes = [.. notes] }, ending);
                };
            });

    private static ConclusRequest Request(ParseResult parsed)
    {
        var trial = parsed.GetValue(Trial);
        parsed.Refuse(OfConsensus, when: trial, "a consensus, which --trial does not form");
        parsed.Refuse([RemoveNoSymbol], when: !parsed.Gives(Annotation), "--annotation");
        parsed.Refuse([Picture], when: parsed.GetValue(AnalysisFlags.NoMap), "a map, which --no-map skips");
        parsed.Refuse(AnalysisFlags.Umap, when: trial || parsed.Gives(Picture), "a UMAP, which the t-SNE replaces");
        T[] Values<T>(Option<T[]> option, T[] usual) => !parsed.Gives(option) ? usual
            : parsed.GetValue(option)!.Distinct().ToArray() is var values && trial && values.Length > 1
                ? throw new InputException($"--trial makes one run. Give {option.Name} one value.")
                : values;
        var usual = trial ? ConclusGrid.Trial : ConclusGrid.Usual;
        var grid = new ConclusGrid(
            Values(Pcs, usual.Pcs), Values(Perplexities, usual.Perplexities), Values(Epsilon, usual.Epsilons),
            Values(MinPoints, usual.MinPoints));
        if ((double)grid.Pcs.Length * grid.Perplexities.Length * grid.Epsilons.Length * grid.MinPoints.Length > MostRuns)
            throw new InputException($"These settings make more than {MostRuns:N0} DBSCAN runs. Give fewer values.");
        return new(grid)
        {
            K = Flag.ParseWhole(parsed.GetValue(K)!, 1, int.MaxValue) is (true, var k) ? k : null,
            Trial = trial,
            Ranking = new(parsed.GetValue(Method), parsed.GetValue(Top), parsed.GetValue(RemoveDuplicates)),
            Sample = parsed.GetValue(AnalysisFlags.Sample),
            Picture = trial ? 0 : parsed.GetValue(Picture) - 1,
        };
    }

    private static ConclusGrid Suited(ParseResult parsed, ConclusGrid grid, Dataset data, GeneNames names)
    {
        if (data.Values is ValueKind.Distances or ValueKind.Labels)
            throw new InputException($"t-SNE needs the cells' values, not {data.Values.Word()}. Give counts or features.");
        if (names.Types.CountBy(type => type.Contains("Antibody", StringComparison.OrdinalIgnoreCase)).Count() > 1)
            throw new InputException(
                "CONCLUS maps leading components, which would leave the antibodies out. Leave out --feature-type all.");
        // Features come in no order of importance, unless the user says so.
        return data.Values == ValueKind.Features && !parsed.Gives(Pcs) ? grid with { Pcs = [] } : grid;
    }

    private static PreparationOptions Preparation(
        ParseResult parsed, PreparationOptions given, ValueKind values, ConclusGrid grid)
    {
        if (values == ValueKind.Features) return given;
        var method = given.Normalisation
            ?? (values == ValueKind.Counts ? new LogNormalise { Factors = new(new PooledSizeFactors()) } : null);
        if (method is LogNormalise { Factors.Method: PooledSizeFactors pooled } logs && !parsed.Gives(PoolFlags.Sizes))
        {
            pooled = pooled with { Pools = pooled.Pools with { Sizes = [20, 40, 60, 80, 100] } };
            method = logs with { Factors = logs.Factors with { Method = pooled } };
        }
        // Residuals, anchors and spectra are dense, and are defined on variable genes.
        var all = !ComponentFlags.Choosing.Any(parsed.Gives) && method is not (SctNormalise or PoissonNormalise)
            && given.Batch?.Integration is not (AnchorIntegration or SpectrumIntegration);
        return given with
        {
            Normalisation = method,
            Genes = given.Genes with { All = all },
            Components = new() { Scaling = ScalingMode.None, Count = grid.Pcs.Max() },
        };
    }

    private static FilterOptions Filters(
        ParseResult parsed, FilterOptions given, ValueKind values, AnnotatedGenes? genes, string[] ids, List<string> notes)
    {
        if (values is ValueKind.Features or ValueKind.Scaled && !parsed.Gives(GeneCells) && !parsed.GetValue(RemoveNoSymbol))
            return given;
        string[]? Ids(int[]? rows) => rows is null or [] ? null : Arrays.Gather<string>(ids, rows);
        var coding = Ids(genes?.Coding);
        if (genes is not null && coding is null)
            notes.Add("No gene is annotated with the biotype protein_coding, so cells were not filtered by that share.");
        var dropped = !parsed.GetValue(RemoveNoSymbol) ? null : Ids([.. Arrays.Sequence(ids.Length).Except(genes!.WithSymbol)]);
        return given with
        {
            MitoGenes = given.MitoGenes ?? Ids(genes?.Mitochondrial),
            Quartiles = new(parsed.GetValue(GeneCells), coding, dropped),
        };
    }

    private static Artifact<Table> Upload(Artifacts artifacts, AnnotatedGenes genes, GeneNames names) => artifacts.Upload(
        new Table(ClusterTables.Annotation,
            [Column.Text("gene", names.Symbols), Column.Text("gene_id", names.Ids), .. genes.Beside(ClusterTables.TopColumns)]),
        replace: true);
}
