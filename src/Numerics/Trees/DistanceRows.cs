using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Trees;

/// <summary>
/// Whole rows of a distance matrix from which items leave. Part of each row is a column, with every value on another page of
/// memory, so the rows last used are kept, and a changed one goes back into the matrix only when it must make room.
/// </summary>
internal sealed class DistanceRows(DistanceMatrix distances)
{
    private const int MostHeld = 64;
    private readonly double[] _values = distances.Values;
    private readonly int[] _open = Arrays.Sequence(distances.Count), _origins = Origins(distances);
    private readonly Stack<double[]> _spare = [];

    // The one last used comes last.
    private readonly List<Held> _held = [];
    private int _count = distances.Count;

    /// <summary>The items that have not left, ascending.</summary>
    public ReadOnlySpan<int> Open => _open.AsSpan(0, _count);

    /// <summary>
    /// An item's distances, padded to whole vectors; infinite to itself and to those that left. The last two rows stay valid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Of(int item)
    {
        var place = PlaceOf(item);
        var row = place < 0 ? Fetch(item) : _held[place];
        if (place >= 0) _held.RemoveAt(place);
        _held.Add(row);
        return row.Values;
    }

    /// <summary>Takes note that the row of one item was rewritten, and that another has left. Both were just asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int rewritten, int gone)
    {
        var place = Open.BinarySearch(gone);
        Array.Copy(_open, place + 1, _open, place, --_count - place);
        _spare.Push(_held[place = PlaceOf(gone)].Values);
        _held.RemoveAt(place);

        var row = _held[PlaceOf(rewritten)];
        (row.Changed, row.Values[rewritten]) = (true, double.PositiveInfinity);
        foreach (var other in _held)
            (other.Values[rewritten], other.Values[gone]) = (row.Values[other.Item], double.PositiveInfinity);
    }

    private static int[] Origins(DistanceMatrix distances) =>
        Array.ConvertAll(Arrays.Sequence(distances.Count), distances.Origin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlaceOf(int item)
    {
        var place = _held.Count - 1;
        while (place >= 0 && _held[place].Item != item) place--;
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Held Fetch(int item)
    {
        if (_held.Count == MostHeld) Release();
        var row = _spare.Count > 0 ? _spare.Pop() : new double[Rows.Padded(_open.Length)];
        var (values, origins, place) = (_values, _origins, Open.BinarySearch(item));
        Array.Fill(row, double.PositiveInfinity);
        foreach (var other in Open[..place]) row[other] = values[origins[other] + item];
        var origin = origins[item];
        foreach (var other in Open[(place + 1)..]) row[other] = values[origin + other];
        foreach (var other in _held) row[other.Item] = other.Values[item];
        return new(item, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Release()
    {
        var (item, row, changed) = (_held[0].Item, _held[0].Values, _held[0].Changed);
        _held.RemoveAt(0);
        _spare.Push(row);
        if (!changed) return;
        var (values, origins, place) = (_values, _origins, Open.BinarySearch(item));
        foreach (var other in Open[..place]) values[origins[other] + item] = row[other];
        foreach (var other in Open[(place + 1)..]) values[origins[item] + other] = row[other];
    }

    private sealed record Held(int Item, double[] Values)
    {
        public bool Changed { get; set; }
    }
}
