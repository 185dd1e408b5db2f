using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.MatrixMarket;

/// <summary>A look at the first values of a matrix, or at all of them where missing ones are allowed and must be found.</summary>
internal sealed class MatrixSurvey
{
    // Entries in gene order give no cell's total before the end; this many take about a second.
    private const int MostEntries = 10_000_000;

    public MatrixSurvey(string path, MatrixHeader header, InputOptions options) =>
        TextBlockReader.BlamingDamage(path, () => Read(path, header, options), default);

    public ValueSurvey Values { get; } = new();

    public long Missing { get; private set; }

    public HashSet<int> RowsWithMissing { get; } = [];

    private void Read(string path, MatrixHeader header, InputOptions options)
    {
        var allowMissing = options.Na != NaOption.Refuse;
        var totals = new double[Math.Min(header.Cells, ValueSurvey.Enough)];
        var (seen, lastCell, inCellOrder) = (0L, 0, true);
        var file = new MatrixFile(path, header, ValueKind.Features, allowMissing ? double.NaN : null);
        foreach (var batch in file.Entries(threads: 1, default))
        {
            Values.Add(batch.Values.AsSpan(0, batch.Count));
            for (var i = 0; i < batch.Count; i++)
            {
                inCellOrder &= batch.Cells[i] >= lastCell;
                lastCell = batch.Cells[i];
                if (double.IsNaN(batch.Values[i]))
                {
                    Missing++;
                    RowsWithMissing.Add(batch.Rows[i]);
                }
                else if (lastCell < totals.Length)
                {
                    totals[lastCell] += batch.Values[i];
                }
            }
            seen += batch.Count;
            if (!allowMissing && (Values.IsSettled || (Values.IsFull && inCellOrder) || seen >= MostEntries)) break;
        }
        foreach (var total in totals.Take(seen == header.Entries ? totals.Length : inCellOrder ? lastCell : 0))
            Values.AddTotal(total);
    }
}
