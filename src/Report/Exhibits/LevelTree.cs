using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>How the levels of clusters nest.</summary>
internal sealed class LevelTree(Field[] fields, Clusters clusters)
{
    private readonly Factor[] _levels =
        Array.ConvertAll(fields, field => field.Name == "cluster" ? clusters.OfCells! : field.Factor.Sorted());
    private readonly List<(int Depth, int Code, double X, int Cells, int Cluster)> _nodes = [];
    private readonly List<double> _x = [], _y = [];
    private readonly List<string> _leaves = [];

    public static Exhibit? Of(Result result)
    {
        Field[] fields = [.. Clusters.LevelColumns.Select(name => result.Cells?.Find(name)).OfType<Field>()];
        if (fields.Length < 2 || fields.All(field => field.Factor.Levels.Length < 2)) return null;
        return new(
            "levels", "Tree of levels",
            "How the levels nest, from the coarsest down. A larger dot has more cells, and its colour is its cluster's.",
            new LevelTree(fields, result.Clusters).Draw());
    }

    private Figure Draw()
    {
        Place([.. Enumerable.Range(0, fields[0].Length)], depth: 0, cluster: -1);
        var width = Math.Max(200, Charts.Span(_leaves.Count, 56, usual: _leaves.Count > 20 ? 1040 : 400));
        var (height, most) = (80 * fields.Length, _nodes.Max(node => node.Cells));
        var widest = Math.Clamp(width / _leaves.Count, 12, 26);
        return new(
            "", Axis.Categories(fields[^1].Name, [.. _leaves], width),
            Axis.Categories("level", Array.ConvertAll(fields, field => field.Name), height, downwards: true), width, height)
        {
            Lines = [new(Palette.Missing, [.. _x], [.. _y])],
            Dots = [.. _nodes.Select(node => new Dots(
                node.Cluster < 0 ? Palette.Ink : Palette.Category(node.Cluster), [node.X], [Height(node.Depth)],
                5 + (widest - 5) * Math.Sqrt((double)node.Cells / most),
                Tips: [$"{fields[node.Depth].Name} {NameOf(node.Depth, node.Code)}: {node.Cells:N0} cells"]))],
            Labels = [.. _nodes.Where(node => node.Depth < fields.Length - 1)
                .Select(node => new Label(node.X, Height(node.Depth) + 0.26, _levels[node.Depth].Levels[node.Code]))],
        };
    }

    /// <summary>Lays out the groups of these cells at one level, and gives their places.</summary>
    private double[] Place(int[] cells, int depth, int cluster) =>
    [
        .. cells.GroupBy(cell => _levels[depth].Codes[cell]).Where(group => group.Key >= 0).OrderBy(group => group.Key)
            .Select(group =>
            {
                int[] own = [.. group];
                var colour = fields[depth].Name == "cluster" ? group.Key : cluster;
                var children = depth + 1 < fields.Length ? Place(own, depth + 1, colour) : [];
                if (children is []) _leaves.Add(depth + 1 < fields.Length ? "" : _levels[depth].Levels[group.Key]);
                var x = children is [] ? _leaves.Count - 0.5 : (children[0] + children[^1]) / 2;
                foreach (var child in children)
                {
                    _x.AddRange(x, child, double.NaN);
                    _y.AddRange(Height(depth), Height(depth + 1), double.NaN);
                }
                _nodes.Add((depth, group.Key, x, own.Length, colour));
                return x;
            }),
    ];

    private string NameOf(int depth, int code) =>
        fields[depth].Name == "cluster" ? clusters.Names[code] : _levels[depth].Levels[code];

    private double Height(int depth) => fields.Length - depth - 0.5;
}
