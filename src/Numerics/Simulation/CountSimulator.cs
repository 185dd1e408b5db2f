using System.Numerics;
using System.Runtime.InteropServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Simulation;

/// <summary>The truth about one cell.</summary>
/// <param name="Type">From 0, by falling expected size.</param>
/// <param name="Damaged">Whether it is shallow and rich in mitochondrial UMIs, as a cell that has leaked is.</param>
/// <param name="Depth">Its expected number of UMIs.</param>
/// <param name="MitochondrialShare">The expected share of them that is mitochondrial.</param>
internal readonly record struct SimulatedCell(int Type, bool Damaged, double Depth, double MitochondrialShare);

/// <summary>
/// UMI counts with known cell types. Log-normal gene abundances are shifted once for each family and less for each type in
/// it, and each type has markers of its own. A cell depends on the seed and its index alone, so threads may share this.
/// </summary>
internal sealed class CountSimulator
{
    public const double DamagedShare = 0.03;
    private const int TypesPerFamily = 3, MostMarkers = 20;

    private static readonly string[] MitochondrialGenes =
        "MT-ND1 MT-ND2 MT-CO1 MT-CO2 MT-ATP8 MT-ATP6 MT-CO3 MT-ND3 MT-ND4L MT-ND4 MT-ND5 MT-ND6 MT-CYB".Split(' ');

    private readonly ExpressionProfile[] _types;
    private readonly ExpressionProfile _mitochondria;
    private readonly double[] _cumulativeSizes;

    public CountSimulator(SimulationOptions options)
    {
        if (options.Problem() is { } problem) throw new ArgumentException(problem, nameof(options));
        Options = options;
        var nuclear = options.Genes - MitochondrialGenes.Length;
        var random = new SeededRandom(options.Seed, "simulated genes");
        var baseline = LogNormals(nuclear, 1.7, random);
        _mitochondria = new(nuclear, LogNormals(MitochondrialGenes.Length, 0.7, random));

        var candidates = Arrays.Sequence(nuclear);
        random.Shuffle<int>(candidates);
        Markers = [.. candidates.Chunk(Math.Clamp(nuclear / 4 / options.Types, 1, MostMarkers)).Take(options.Types)];
        GeneSymbols = [.. Enumerable.Range(1, nuclear).Select(gene => $"GENE{gene}"), .. MitochondrialGenes];

        _types = new ExpressionProfile[options.Types];
        _cumulativeSizes = new double[options.Types];
        for (var type = 0; type < options.Types; type++)
        {
            _types[type] = new(0, TypeWeights(baseline, type));
            _cumulativeSizes[type] = (type > 0 ? _cumulativeSizes[type - 1] : 0) + 1.0 / (type + 2);
            for (var i = 0; i < Markers[type].Length; i++) GeneSymbols[Markers[type][i]] = $"TYPE{type + 1}-M{i + 1}";
        }
    }

    public SimulationOptions Options { get; }

    /// <summary>GENE1 and so on; TYPE2-M1 for a marker of the second type; MT-ND1 and so on at the end.</summary>
    public string[] GeneSymbols { get; }

    /// <summary>The marker genes of each type.</summary>
    public int[][] Markers { get; }

    public int FamilyOf(int type) => type % ((Options.Types + TypesPerFamily - 1) / TypesPerFamily);

    public SimulatedCell Cell(int cell)
    {
        var random = new SeededRandom(Options.Seed, "simulated cell", cell);
        var place = Array.BinarySearch(_cumulativeSizes, random.NextDouble() * _cumulativeSizes[^1]);
        var type = place < 0 ? ~place : place;
        var depth = Options.Depth * PortableMath.Exp(0.35 * random.NextNormal());
        return random.NextDouble() < DamagedShare
            ? new(type, true, depth * (0.1 + 0.2 * random.NextDouble()), 0.25 + 0.35 * random.NextDouble())
            : new(type, false, depth, 0.04 * PortableMath.Exp(0.2 * random.NextNormal()));
    }

    /// <summary>The counts of a run of cells, in time proportional to their UMIs.</summary>
    public PackedColumns Counts(int firstCell, int cells)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstCell);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cells, Options.Cells - firstCell);
        var counts = new int[Options.Genes];
        var drawn = new ulong[(Options.Genes + 63) / 64];
        var offsets = new int[cells + 1];
        var rows = new List<int>(checked(cells * Math.Min(Options.Genes, Options.Depth * 2 / 3)));
        var values = new List<double>(rows.Capacity);
        for (var i = 0; i < cells; i++)
        {
            var cell = Cell(firstCell + i);
            var random = new SeededRandom(Options.Seed, "simulated counts", firstCell + i);
            _types[cell.Type].Draw(cell.Depth * (1 - cell.MitochondrialShare), random, counts, drawn);
            _mitochondria.Draw(cell.Depth * cell.MitochondrialShare, random, counts, drawn);
            for (var word = 0; word < drawn.Length; word++)
            {
                for (; drawn[word] != 0; drawn[word] &= drawn[word] - 1)
                {
                    var gene = 64 * word + BitOperations.TrailingZeroCount(drawn[word]);
                    if (counts[gene] == 0) continue;
                    rows.Add(gene);
                    values.Add(counts[gene]);
                    counts[gene] = 0;
                }
            }
            offsets[i + 1] = rows.Count;
        }
        return PackedColumns.Pack(Options.Genes, offsets, CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(values));
    }

    private double[] TypeWeights(double[] baseline, int type)
    {
        var weights = (double[])baseline.Clone();
        Shift(new(Options.Seed, "simulated family", FamilyOf(type)), share: 0.15, spread: 1);
        var random = new SeededRandom(Options.Seed, "simulated type", type);
        Shift(random, share: 0.05, spread: 0.7);

        // Whatever their baseline, markers are faint elsewhere and 2 to 6 times the mean abundance in their type.
        var mean = baseline.Aggregate((sum, weight) => sum + weight) / baseline.Length;
        for (var other = 0; other < Markers.Length; other++)
            foreach (var gene in Markers[other]) weights[gene] = mean * (other == type ? 2 + 4 * random.NextDouble() : 0.2);
        return weights;

        void Shift(SeededRandom shifts, double share, double spread)
        {
            for (var gene = 0; gene < weights.Length; gene++)
                if (shifts.NextDouble() < share) weights[gene] *= PortableMath.Exp(spread * shifts.NextNormal());
        }
    }

    private static double[] LogNormals(int count, double spread, SeededRandom random) =>
        [.. Enumerable.Range(0, count).Select(_ => PortableMath.Exp(spread * random.NextNormal()))];
}
