namespace ScClust.Numerics.Rsec;

/// <summary>One clustering as a user asks for it. <see cref="Plan"/> applies clusterSingle's rules.</summary>
internal sealed record Setting(string Function)
{
    /// <summary>k0 under a sequential search; otherwise the k of both steps.</summary>
    public int? K { get; init; }

    public double Alpha { get; init; } = 0.1;

    public bool Subsample { get; init; }

    public bool Sequential { get; init; }

    public Reduction Reduction { get; init; } = new(ReduceMethod.None);

    public int MinSize { get; init; } = 1;

    public ClusterOrder Order { get; init; }

    public bool FindBestK { get; init; }

    public int[]? KRange { get; init; }

    public bool RemoveSil { get; init; }

    public double SilCutoff { get; init; }

    public string? Distance { get; init; }

    /// <summary>An empty function and a missing k or alpha follow the main step.</summary>
    public SubsampleOptions Subsamples { get; init; } = new("", null);

    /// <summary>Its k0 is <see cref="K"/>.</summary>
    public SequentialOptions Search { get; init; } = new(0);

    /// <exception cref="UnsuitableDataException">The options do not go together.</exception>
    public Recipe Plan(InputKind kind, ClusterFunctions functions)
    {
        var function = functions.Find(Function);
        var reads = Subsample ? InputKind.Labels : kind;
        Require(function.CanRead(reads), Subsample
            ? $"{function.Name} cannot cluster the labels that subsampling gives. Name it in --subsample-function instead."
            : CannotRead(function, kind));
        Require(kind == InputKind.Features || Reduction.Method == ReduceMethod.None,
            $"An input of {Word(kind)} cannot be reduced. Leave out --reduce-method.");
        var best = FindBestK && function.UsesK;
        if (Sequential)
        {
            Require(K is not null, "A sequential search needs its first k. Add --k.");
            Require(
                Subsample || function.UsesK,
                $"A sequential search varies k, which {function.Name} does not take. Add --subsample.");
            Require(Subsample || !best, "A sequential search varies k itself. Leave out --find-best-k, or add --subsample.");
            Require(Order == ClusterOrder.Size, "A sequential search orders clusters as it finds them. Leave out --order-by.");
        }
        Require(
            !function.UsesK || best || K is not null, $"{function.Name} needs the number of clusters. Add --k or --find-best-k.");

        var range = best ? KRange : null;
        var main = new MainOptions(
            function.Name, function.UsesK && !Sequential && range is null ? K : null, MinSize, Order, best, range,
            RemoveSil && function.UsesK ? SilCutoff : null);
        if (reads == InputKind.Features && (function.UsesDistances || main.NeedsWidths)) main = main with { Distance = Distance };
        return new(
            Reduction, main, function.UsesK ? null : Alpha, Subsample ? PlanSubsamples(kind, function, functions) : null,
            Sequential ? Search with { K0 = K!.Value } : null);
    }

    private SubsampleOptions PlanSubsamples(InputKind kind, ClusterFunction main, ClusterFunctions functions)
    {
        var function = Subsamples.Function != "" ? functions.Find(Subsamples.Function)
            : main.Takes.Contains(kind) && (main.UsesK || !Sequential) ? main
            : functions.Find(kind == InputKind.Features ? "kmeans" : "pam");
        Require(function.CanRead(kind), CannotRead(function, kind));
        Require(
            function.UsesK || !Sequential,
            $"A sequential search varies k, which {function.Name} does not take. Change --subsample-function.");
        var k = function.UsesK && !Sequential ? Subsamples.K ?? K : null;
        Require(
            k is not null || Sequential || !function.UsesK, $"Subsampling with {function.Name} needs a k. Add --subsample-k.");

        // Other cells are labelled by the nearest centre, which is Euclidean.
        var distance = kind == InputKind.Features && function.UsesDistances ? Distance : null;
        var classifies = function.Classifies && kind == InputKind.Features && distance is null or "euclidean";
        return Subsamples with
        {
            Function = function.Name,
            K = k,
            Alpha = function.UsesK ? null : Subsamples.Alpha ?? Alpha,
            Classify = classifies ? Subsamples.Classify : Classify.InSample,
            Distance = distance,
        };
    }

    private static string Word(InputKind kind) => kind.ToString().ToLowerInvariant();

    private static string CannotRead(ClusterFunction function, InputKind kind) =>
        $"{function.Name} cannot cluster {Word(kind)}. Choose pam, hierarchical-k, hierarchical01 or tight.";

    private static void Require(bool holds, string otherwise)
    {
        if (!holds) throw new UnsuitableDataException(otherwise);
    }
}
