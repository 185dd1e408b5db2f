using System.Globalization;

namespace ScClust.Numerics.Rsec;

/// <summary>The values that clusterMany crosses. All else is as in <paramref name="Shared"/>.</summary>
internal sealed record GridOptions(
    Setting Shared, string[] Functions, int[] Ks, double[] Alphas, double[] Betas, bool[] Sequential, bool[] Subsample,
    ReduceMethod[] Reductions, double[] ReducedDims, double[] FilterDims, int[] MinSizes, bool[] FindBestK, bool[] RemoveSil,
    double[] SilCutoffs, string[] Distances);

/// <summary>One setting of each row of a grid; null where it does not apply.</summary>
internal sealed record GridColumn(string Name, string?[] Values);

/// <summary>The different clusterings of a cross product, and why others were left out.</summary>
internal sealed record Grid(Recipe[] Rows, string[] Dropped)
{
    public const int MostRows = 1000;
    private const int MostCrossed = 100_000;

    /// <summary>Crosses the values, the first fastest, and keeps one of each set of rows that would do the same.</summary>
    public static Grid Of(GridOptions options, InputKind kind, int genes, int cells, ClusterFunctions functions)
    {
        List<Setting> settings =
            [.. options.Functions.Select(name => options.Shared with { Function = functions.Find(name).Name })];
        void Cross<T>(IReadOnlyCollection<T> values, Func<Setting, T, Setting> set)
        {
            if ((long)settings.Count * values.Count > MostCrossed) throw TooLarge();
            if (values.Count > 0) settings = [.. values.SelectMany(value => settings.Select(setting => set(setting, value)))];
        }
        Setting Sized(Setting row, bool applies, double dims) =>
            applies ? row with { Reduction = row.Reduction with { Dims = dims } } : row;

        Cross(options.Ks, (row, k) => row with { K = k });
        Cross(options.Alphas, (row, alpha) => row with { Alpha = alpha });
        Cross(options.Betas, (row, beta) => row with { Search = row.Search with { Beta = beta } });
        Cross(options.Sequential, (row, on) => row with { Sequential = on });
        Cross(options.Subsample, (row, on) => row with { Subsample = on });
        Cross(options.Reductions, (row, method) => row with { Reduction = new(method) });
        Cross(options.ReducedDims, (row, dims) => Sized(row, row.Reduction.Method == ReduceMethod.Pca, dims));
        Cross(options.FilterDims, (row, dims) => Sized(row, row.Reduction.IsFilter, dims));
        Cross(options.MinSizes, (row, size) => row with { MinSize = size });
        Cross(options.FindBestK, (row, on) => on && !row.Sequential && functions.Find(row.Function).UsesK
            ? row with { FindBestK = true, K = null, KRange = row.KRange ?? (options.Ks is [] ? null : options.Ks) }
            : row with { FindBestK = on });
        Cross(options.RemoveSil, (row, on) => row with { RemoveSil = on });
        Cross(options.SilCutoffs, (row, cutoff) => row with { SilCutoff = cutoff });
        Cross(options.Distances, (row, distance) => row with { Distance = distance });

        var (rows, dropped) = (new List<Recipe>(), new List<string>());
        foreach (var setting in settings)
        {
            try
            {
                rows.Add(setting.Plan(kind, functions).For(genes, cells));
            }
            catch (UnsuitableDataException illegal)
            {
                dropped.Add(illegal.Message);
            }
        }
        var grid = new Grid([.. rows.Distinct()], [.. dropped.Distinct()]);
        return grid.Rows.Length switch
        {
            > MostRows => throw TooLarge(),
            < 2 => throw new UnsuitableDataException(
                $"The options make {(rows.Count == 0 ? "no" : "only one")} clustering, and a grid needs two. "
                + (dropped is [var first, ..] ? first : "Give several values, or use 'cluster single'.")),
            _ => grid,
        };
    }

    /// <summary>The settings that apply to any row, by clusterMany's names.</summary>
    public GridColumn[] Columns()
    {
        GridColumn Of(string name, Func<Recipe, object?> value) => new(name, Array.ConvertAll(
            Rows, row => value(row) is { } own ? Convert.ToString(own, CultureInfo.InvariantCulture)!.ToLowerInvariant() : null));
        GridColumn[] all =
        [
            Of("cluster_function", row => row.Main.Function),
            Of("k", row => row.Main.K ?? row.Subsample?.K),
            Of("k0", row => row.Sequential?.K0),
            Of("alpha", row => row.Alpha ?? row.Subsample?.Alpha),
            Of("beta", row => row.Sequential?.Beta),
            Of("sequential", row => row.Sequential is not null),
            Of("subsample", row => row.Subsample is not null),
            Of("reduce_method", row => row.Reduction.Method),
            Of("n_dims", row => row.Reduction.Dims),
            Of("min_size", row => row.Main.MinSize),
            Of("find_best_k", row => row.Main.FindBestK ? true : null),
            Of("sil_cutoff", row => row.Main.SilCutoff),
            Of("dist_function", row => row.Main.Distance ?? row.Subsample?.Distance),
        ];
        return Array.FindAll(all, column => column.Values.Any(value => value is not null));
    }

    /// <summary>Each row by the settings that vary, such as <c>k0=4,alpha=0.1</c>.</summary>
    public string[] Names()
    {
        var varying = Array.FindAll(Columns(), column => column.Values.Distinct().Count() > 1);
        string[] names = [.. Rows.Select((_, row) => string.Join(',', varying
            .Where(column => column.Values[row] is not null).Select(column => $"{column.Name}={column.Values[row]}")))];
        // Rows can differ in the subsampling step alone, or by lacking a setting.
        return [.. names.Select(
            (name, row) => name != "" && names.Count(name.Equals) == 1 ? name : $"{name},row={row + 1}".TrimStart(','))];
    }

    private static UnsuitableDataException TooLarge() =>
        new($"The grid would have more than {MostRows:N0} clusterings. Give fewer values.");
}
