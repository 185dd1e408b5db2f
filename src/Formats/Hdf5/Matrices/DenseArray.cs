using System.Collections.Concurrent;
using System.Numerics;
using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Inputs;

namespace ScClust.Formats.Hdf5.Matrices;

/// <summary>A dataset with a value for every feature and cell, of which those that are not zero become entries.</summary>
internal sealed class DenseArray : StoredMatrix
{
    private const int SliceValues = 1 << 19, LargestBand = 256 << 20, RunValues = 1024;

    private readonly HdfArray _array;
    private readonly bool _cellsInRows;

    public DenseArray(HdfArray array, bool cellsInRows)
        : base(array.File, array.What, array.Shape, cellsInRows)
    {
        (_array, _cellsInRows) = (array, cellsInRows);
        var storage = array.Storage;
        if (!array.Type.IsNumber) throw Fault("does not hold integers or floats of up to 64 bits. Convert it to float32.");
        if (!storage.IsComplete && !storage.FillsWithZeros)
            throw Fault("has parts that were never written, and they do not stand for zeros. Export the file again.");

        // Reading cell by cell keeps a band of tiles open and visits every place. Otherwise tiles are read one by one.
        var bandBytes = (cellsInRows ? storage.TilesAcross : storage.TilesDown) * storage.TileBytes;
        IsInCellOrder = bandBytes <= LargestBand && 8 * storage.TileCount >= storage.TilesDown * storage.TilesAcross;
    }

    public override string Encoding => $"dense, {_array.Type.NumberName}";

    public override string? Note =>
        _array.Storage.IsComplete ? null : $"Parts of {What} were never written. They count as zeros.";

    protected override bool IsInCellOrder { get; }

    protected override IEnumerable<Action<EntryBatch>> Slices()
    {
        var (reader, spare) = (new TileReader(_array), new ConcurrentStack<EntryBatch>());
        var regions = IsInCellOrder
            ? Split(new(0, _array.Rows, 0, _array.Columns), _cellsInRows)
            : _array.Storage.Tiles.SelectMany(tile => Split(TileReader.RegionOf(_array, tile), byRows: true));
        return regions.Select<Region, Action<EntryBatch>>(region => batch =>
        {
            if (!spare.TryPop(out var found)) found = new();
            Collect(reader, region, found);
            SortByCell(found, region, batch);
            spare.Push(found);
        });
    }

    // A power of two, so that slices seldom straddle tiles. One line of a region is at most all cells or all features.
    private static IEnumerable<Region> Split(Region whole, bool byRows)
    {
        // Columns are cut wider, since each row of a slice is then a separate run.
        var step = 1 << BitOperations.Log2((ulong)(byRows ? SliceValues / whole.Columns : 4 * SliceValues / whole.Rows));
        for (long done = 0; done < (byRows ? whole.Rows : whole.Columns); done += step)
        {
            yield return whole.Intersect(byRows
                ? whole with { Row = whole.Row + done, Rows = step }
                : whole with { Column = whole.Column + done, Columns = step });
        }
    }

    private void Collect(TileReader reader, Region region, EntryBatch found)
    {
        found.Reset((int)region.Count);
        var (size, isList) = (_array.Type.Size, _array.Columns == 1);
        var (rows, columns) = _cellsInRows ? (found.Cells, found.Rows) : (found.Rows, found.Cells);
        var (along, across) = isList ? (rows, columns) : (columns, rows);
        var buffer = new double[RunValues];
        reader.Prepare(region);
        reader.Visit(region, (run, row, column) =>
        {
            if (!run.Span.ContainsAnyExcept((byte)0)) return;
            var (place, line) = isList ? ((int)row, 0) : ((int)column, (int)row);
            var (values, count) = (found.Values, found.Count);
            for (var bytes = run.Span; !bytes.IsEmpty;)
            {
                var numbers = buffer.AsSpan(0, Math.Min(RunValues, bytes.Length / size));
                Numbers.Convert(_array.Type, bytes[..(numbers.Length * size)], numbers);
                bytes = bytes[(numbers.Length * size)..];
                // Always storing and sometimes advancing avoids a branch that cannot be predicted.
                foreach (var number in numbers)
                {
                    (values[count], along[count]) = (number, place++);
                    count += BitConverter.DoubleToUInt64Bits(number) << 1 != 0 ? 1 : 0;
                }
            }
            across.AsSpan(found.Count..count).Fill(line);
            found.Count = count;
        });
    }

    private void SortByCell(EntryBatch found, Region region, EntryBatch batch)
    {
        var (first, cells) = _cellsInRows ? ((int)region.Row, region.Rows) : ((int)region.Column, region.Columns);
        var places = new int[cells + 1];
        foreach (var cell in found.Cells.AsSpan(0, found.Count)) places[cell - first + 1]++;
        for (var cell = 0; cell < cells; cell++) places[cell + 1] += places[cell];
        batch.Reset(found.Count);
        batch.Count = found.Count;
        for (var i = 0; i < found.Count; i++)
        {
            var place = places[found.Cells[i] - first]++;
            (batch.Rows[place], batch.Cells[place], batch.Values[place]) = (found.Rows[i], found.Cells[i], found.Values[i]);
        }
    }
}
