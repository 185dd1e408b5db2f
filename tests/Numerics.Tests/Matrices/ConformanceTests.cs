using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Matrices;

/// <summary>Every storage form and view, against its definition on a plain table.</summary>
public class ConformanceTests
{
    private static readonly (int Rows, int Columns)[] Shapes = [(70, 11), (9, 14), (1, 1), (0, 5), (5, 0), (0, 0)];
    private static readonly Dictionary<string, Func<Table, (Table, Matrix)>> Forms = ListForms();
    private static readonly Dictionary<string, Func<Table, Func<Table, Matrix>, (Table, Matrix)>> Views = ListViews();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public static TheoryData<string> ViewNames => [.. Views.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void StorageForm_ServesEveryRead(string name)
    {
        foreach (var (rows, columns) in Shapes)
        {
            var (expected, matrix) = Forms[name](Table.Random(rows, columns));
            Conformance.Check(expected, matrix);
        }
    }

    [Theory]
    [MemberData(nameof(ViewNames))]
    public void View_ServesEveryReadAndPassesTheOrderOn(string name)
    {
        foreach (var store in new Func<Table, Matrix>[] { table => table.Packed(), table => table.Dense(Axis.Rows) })
        {
            List<StrictMatrix> parents = [];
            foreach (var (rows, columns) in Shapes)
            {
                var (expected, matrix) = Views[name](Table.Random(rows, columns), table =>
                {
                    parents.Add(new(store(table)));
                    return parents[^1];
                });
                Conformance.Check(expected, matrix);
            }
            Assert.NotEqual(0, parents[0].OrdersAnnounced);
        }
    }

    private static Dictionary<string, Func<Table, (Table, Matrix)>> ListForms()
    {
        Dictionary<string, Func<Table, (Table, Matrix)>> forms = [];
        foreach (var (type, scale) in new[] { ("byte", 1), ("ushort", 600), ("float", -0.25), ("double", 0.1) })
            forms[$"packed {type}"] = table => Both(table.Map((value, _, _) => value * scale), scaled => scaled.Packed());
        foreach (var axis in new[] { Axis.Rows, Axis.Columns })
        {
            forms[$"dense {axis}"] = table => (table, table.Dense(axis));
            forms[$"compressed {axis}"] = table => (table, table.Sparse(axis));
            forms[$"compressed {axis}, other types"] = table =>
            {
                var (offsets, indices, values) = table.Compress(axis);
                return (table, new CompressedMatrix<long, short>(
                    table.Rows, table.Columns, axis, offsets, [.. indices], [.. values.Select(value => (short)value)]));
            };
            forms[$"to dense {axis}"] = table => Both(WithNaN(table), odd => odd.Packed().ToDense(axis));
            forms[$"to compressed {axis}"] = table => Both(WithNaN(table), odd => odd.Dense(Axis.Rows).ToCompressed(axis));
            forms[$"triplets to {axis}"] = table =>
            {
                var entries = table.Entries(Axis.Rows).Where(entry => entry.Value != 0).ToArray();
                new SeededRandom(0, "triplets").Shuffle(entries.AsSpan());
                return (table, MatrixConversions.FromTriplets(
                    table.Rows, table.Columns, axis, [.. entries.Select(entry => entry.Index)],
                    [.. entries.Select(entry => entry.Position)], [.. entries.Select(entry => entry.Value)]));
            };
        }
        foreach (var budget in new[] { 0, 900, 100_000 })
        {
            forms[$"grid of chunks, {budget} bytes"] = table => (table, Chunked(table, Cut(table.Rows), budget));
            forms[$"chunks of cells, {budget} bytes"] = table => (table, Chunked(table, [table.Rows], budget));
        }
        return forms;
    }

    private static Dictionary<string, Func<Table, Func<Table, Matrix>, (Table, Matrix)>> ListViews()
    {
        Dictionary<string, Func<Table, Func<Table, Matrix>, (Table, Matrix)>> views = new()
        {
            ["transpose"] = (table, store) =>
                (new(table.Columns, table.Rows, (r, c) => table.At(c, r)), store(table).Transpose()),
            ["function"] = (table, store) => (table.Map((x, _, _) => Math.Sqrt(x)), store(table).Map(Math.Sqrt)),
            ["scalar"] = (table, store) => (table.Map((x, _, _) => x - 2), store(table).Combine(2, (x, y) => x - y)),
            ["log-normalised"] = (table, store) => LogNormalised(table, store),
            ["log-normalised reals"] = (table, store) => LogNormalised(table.Map((x, _, _) => x * 5.5), store),
        };
        (string, Func<double, double, double>)[] operators = [("-", (x, y) => x - y), ("/", (x, y) => x / y)];
        foreach (var (name, function) in operators)
        {
            views[$"{name} matrix"] = (table, store) =>
            {
                var other = Table.Random(table.Rows, table.Columns, seed: 1);
                return (table.Map((x, r, c) => function(x, other.At(r, c))), store(table).Combine(store(other), function));
            };
            foreach (var axis in new[] { Axis.Rows, Axis.Columns })
                views[$"{name} vector of {axis}"] = (table, store) => (
                    table.Map((x, r, c) => function(x, Operand(axis == Axis.Rows ? r : c))),
                    store(table).Combine(axis, Operands(table.Count(axis)), function));
        }
        foreach (var axis in new[] { Axis.Rows, Axis.Columns })
        {
            views[$"bind {axis}"] = (table, store) =>
            {
                var sizes = Cut(table.Count(axis));
                Table[] parts = [.. sizes.Select((_, part) => table.Part(axis, sizes, part))];
                return (table, parts.Select((part, i) => i == 2 ? part.Sparse(Axis.Rows) : store(part)).ToList().Bind(axis));
            };
            foreach (var (name, pick) in Picks())
                views[$"subset {axis}, {name}"] = (table, store) =>
                {
                    int[] picks = [.. pick(Enumerable.Range(0, table.Count(axis)))];
                    return (table.Pick(axis, picks), store(table).Subset(axis, picks));
                };
        }
        return views;
    }

    private static (string, Func<IEnumerable<int>, IEnumerable<int>>)[] Picks() =>
    [
        ("none", _ => []),
        ("a run", all => all.Skip(2).SkipLast(1)),
        ("ascending", all => all.Where(i => i % 3 != 1)),
        ("ascending with repeats", all => all.SelectMany(i => Enumerable.Repeat(i, i % 3))),
        ("unordered", all => all.OrderBy(i => i * 5 % 7)),
        ("unordered with repeats", all => all.SelectMany(i => Enumerable.Repeat(i, i % 3)).OrderBy(i => i * 5 % 7)),
    ];

    private static (Table, Matrix) LogNormalised(Table table, Func<Table, Matrix> store) => (
        table.Map((x, _, cell) => PortableMath.Log1P(x / Operand(cell)) / PortableMath.Ln2),
        LogNormalisation.Apply(store(table), Operands(table.Columns), new()));

    private static ChunkedMatrix Chunked(Table table, int[] heights, long budget)
    {
        var widths = Cut(table.Columns);
        Matrix[][] chunks = [.. heights.Select((_, row) => widths
            .Select((_, column) => table.Part(Axis.Rows, heights, row).Part(Axis.Columns, widths, column).Packed()).ToArray())];
        return new(heights, widths, (row, column) => new(chunks[row][column], Bytes: 100), new(budget));
    }

    private static (Table, Matrix) Both(Table table, Func<Table, Matrix> store) => (table, store(table));

    private static Table WithNaN(Table table) => table.Map((value, _, _) => value > 90 ? double.NaN : value);

    private static int[] Cut(int count) => [count / 5, 0, count / 2, count - count / 5 - count / 2];

    private static double Operand(int index) => 0.3 + index;

    private static double[] Operands(int count) => [.. Enumerable.Range(0, count).Select(Operand)];
}
