using System.Collections.Concurrent;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.MatrixMarket;

/// <summary>The entries of one Matrix Market file, whatever folder it stands in.</summary>
internal sealed class MatrixFile(string path, MatrixHeader header, ValueKind kind, double? missing)
{
    private readonly EntryParser _parser = new(path, header, kind, missing);

    public string Path => path;

    public MatrixHeader Header => header;

    /// <summary>Reads the file anew at each enumeration. Each batch lasts until the next is asked for.</summary>
    public IEnumerable<EntryBatch> Entries(int threads, CancellationToken cancellation)
    {
        using var reader = new TextBlockReader(path);
        var spare = new ConcurrentStack<EntryBatch>();
        long count = 0, lastLine = 0;
        foreach (var (batch, nextLine) in BlockPipeline.Parse(reader, threads, Parse))
        {
            if ((count += batch.Count) > header.Entries) throw TooManyEntries(cancellation);
            lastLine = nextLine - 1;
            yield return batch;
            spare.Push(batch);
        }
        if (count == header.Entries) yield break;
        throw InputFile.Fault(
            path, lastLine,
            $"the file ends after {count:N0} of the {header.Entries:N0} entries that its header promises, "
            + $"so it is truncated or the header is wrong. {InputFile.FetchAgain}");

        (EntryBatch, long) Parse(TextBlock block)
        {
            if (!spare.TryPop(out var batch)) batch = new();
            _parser.Parse(block, batch);
            return (batch, block.FirstLine + block.Lines);
        }
    }

    /// <summary>Finds the two lines of a cell's first repeated entry.</summary>
    public InputException RepeatedEntry(int cell, CancellationToken cancellation)
    {
        var lineOfRow = new Dictionary<int, long>();
        var (line, row) = Find((row, other, line) => other == cell && !lineOfRow.TryAdd(row, line), cancellation);
        return InputFile.Fault(
            path, line,
            $"gene {row + 1} of cell {cell + 1} already has an entry on line {lineOfRow[row]}. "
            + "Add up repeated entries or remove one, and correct the header.");
    }

    private InputException TooManyEntries(CancellationToken cancellation)
    {
        long count = 0;
        return InputFile.Fault(
            path, Find((_, _, _) => ++count > header.Entries, cancellation).Line,
            $"there are more entries than the {header.Entries:N0} that the header promises. "
            + $"Correct line {header.SizeLine}, or export the file again.");
    }

    // Entries do not carry their line numbers, so a fault's place takes a second, slower read.
    private (long Line, int Row) Find(Func<int, int, long, bool> matches, CancellationToken cancellation)
    {
        (long, int)? found = null;
        using var reader = new TextBlockReader(path);
        reader.VisitLines((line, number) =>
        {
            cancellation.ThrowIfCancellationRequested();
            if (_parser.TryParseLine(line, number, out var row, out var cell, out _) && matches(row, cell, number))
                found = (number, row);
            return found is null;
        });
        return found ?? throw new InputException($"{path}: the file changed while it was read. Try again once it is complete.");
    }
}
