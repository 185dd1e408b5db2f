using ScClust.Numerics.Maps;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Tests.Maps;

/// <summary>Both halves of the gradient against sums over all pairs.</summary>
public class TsneForceTests
{
    private const int Count = 300;

    private static int Place(int point, int axis) => axis < 2 ? 2 * point + axis : 2 * Count + point;

    private static double[] Map(int dimensions)
    {
        var (cells, map) = (Planted.Cells(Count, dimensions, 3), new double[Count * dimensions]);
        cells[0].CopyTo(cells.Row(1));
        for (var point = 0; point < Count; point++)
            for (var axis = 0; axis < dimensions; axis++) map[Place(point, axis)] = cells[point][axis];
        return map;
    }

    /// <summary>For each point, the sum over the others of the weight of their kernel times the way to them.</summary>
    private static double[] Exact(double[] map, Func<int, int, double, double> weight)
    {
        var sums = new double[map.Length];
        for (var a = 0; a < Count; a++)
        {
            foreach (var b in Enumerable.Range(0, Count).Except([a]))
            {
                double[] way =
                    [.. Enumerable.Range(0, map.Length / Count).Select(axis => map[Place(b, axis)] - map[Place(a, axis)])];
                var own = weight(a, b, 1 / (1 + way.Sum(along => along * along)));
                for (var axis = 0; axis < way.Length; axis++) sums[Place(a, axis)] += own * way[axis];
            }
        }
        return sums;
    }

    [Theory]
    [InlineData(2, 0.5, 0.05), InlineData(3, 0.5, 0.05), InlineData(2, 0, 1e-12), InlineData(3, 0, 1e-12)]
    public void BoxTree_ApproximatesTheExactRepulsion(int dimensions, double theta, double tolerance)
    {
        var (map, found, total) = (Map(dimensions), new double[Count * dimensions], 0.0);
        if (dimensions == 2) new BoxTree<Flat>(map, Count, theta).SetRepulsion(found);
        else new BoxTree<Deep>(map, Count, theta).SetRepulsion(found);
        var exact = Exact(map, (_, _, kernel) =>
        {
            total += kernel;
            return kernel * kernel;
        });
        Reference.AssertClose([.. exact.Select(force => force / total)], found, tolerance * exact.Max() / total);
    }

    [Theory]
    [InlineData(2), InlineData(3)]
    public void Springs_GiveTheExactAttraction(int dimensions)
    {
        var (map, found) = (Map(dimensions), new double[Count * dimensions]);
        var neighbours = NearestNeighbours.Find(new(dimensions, Array.ConvertAll(map, value => (float)value)), new(15));
        var affinities = Tsne.Affinities(neighbours, 5);
        double Share(int a, int b) => neighbours.Of(a).IndexOf(b) is >= 0 and var at ? affinities[15 * a + at] : 0;

        var springs = new TsneSprings(neighbours, affinities);
        if (dimensions == 2) springs.AddAttraction<Flat>(map, 12, found);
        else springs.AddAttraction<Deep>(map, 12, found);
        Reference.AssertClose(
            Exact(map, (a, b, kernel) => -12 * kernel * (Share(a, b) + Share(b, a)) / (2 * Count)), found, 1e-12);
    }
}
