using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Inputs;

namespace ScClust.Formats.Hdf5.Matrices;

/// <summary>A matrix in an open file, read a slice at a time as entries of features and cells.</summary>
internal abstract class StoredMatrix
{
    protected StoredMatrix(HdfFile file, string what, long[] shape, bool cellsInRows)
    {
        (File, What) = (file, what);
        if (shape.Length != 2 || shape.Min() < 0)
            throw Fault("is not a matrix. Export the file again, or choose another --layer.");
        var (cells, features) = cellsInRows ? (shape[0], shape[1]) : (shape[1], shape[0]);
        if (cells == 0 || features == 0) throw Fault("has no cells or no features. Check the filters that made the file.");
        if (features > CountSource.MaxGenes || cells > CountSource.MaxCells)
        {
            throw Fault(
                $"claims {features:N0} genes and {cells:N0} cells; the limits are {CountSource.MaxGenes:N0} and "
                + $"{CountSource.MaxCells:N0}. Check the file.");
        }
        (Cells, Features) = ((int)cells, (int)features);
    }

    public HdfFile File { get; }

    public string What { get; }

    public int Cells { get; }

    public int Features { get; }

    /// <summary>The layout and the number type, for the user.</summary>
    public abstract string Encoding { get; }

    /// <summary>The number of entries, where the file says it.</summary>
    public virtual long? EntryCount => null;

    /// <summary>Anything about the storage that the user should know.</summary>
    public virtual string? Note => null;

    protected abstract bool IsInCellOrder { get; }

    /// <summary>Reads the matrix anew at each enumeration. Each batch lasts until the next is asked for.</summary>
    /// <param name="threads">The most to keep busy, the caller's included.</param>
    /// <param name="check">Sees each batch first, on any thread.</param>
    public IEnumerable<EntryBatch> Entries(int threads, Action<EntryBatch>? check = null)
    {
        var spare = new ConcurrentStack<EntryBatch>();
        foreach (var batch in ReadAhead.InOrder(Slices().Select(Job), threads))
        {
            yield return batch;
            spare.Push(batch);
        }

        Func<EntryBatch> Job(Action<EntryBatch> fill) => () =>
        {
            if (!spare.TryPop(out var batch)) batch = new();
            fill(batch);
            check?.Invoke(batch);
            return batch;
        };
    }

    /// <summary>Surveys the first values of the features that a row map keeps, or of all.</summary>
    public MatrixSample Sample(int[]? rowMap = null)
    {
        var (survey, values) = (new ValueSurvey(), new List<double>());
        var (cell, entries, isEmpty) = (0, 0L, true);
        foreach (var batch in Entries(threads: 1))
        {
            for (var i = 0; i < batch.Count; i++, entries++)
            {
                if (batch.Cells[i] != cell) EndRun(IsInCellOrder);
                cell = batch.Cells[i];
                if (survey.IsFull) return new(survey, false, IsInCellOrder ? entries * Cells / Math.Max(cell, 1) : null);
                if (rowMap is null || rowMap[batch.Rows[i]] >= 0) values.Add(batch.Values[i]);
                isEmpty &= batch.Values[i] == 0;
                // More than a cell can hold: the full read will say what is wrong.
                if (values.Count > Features) EndRun(isWholeCell: false);
            }
        }
        EndRun(IsInCellOrder);
        return new(survey, isEmpty, entries);

        void EndRun(bool isWholeCell)
        {
            var run = CollectionsMarshal.AsSpan(values);
            if (isWholeCell) survey.AddCell(run);
            else survey.Add(run);
            values.Clear();
        }
    }

    public InputException Fault(string predicate) => File.Fault($"{What} {predicate}");

    /// <summary>One pass over the matrix, as jobs that each fill a batch and may run at once.</summary>
    protected abstract IEnumerable<Action<EntryBatch>> Slices();
}

/// <summary>What the start of a matrix shows, with an estimate of its entries if one can be made.</summary>
internal sealed record MatrixSample(ValueSurvey Survey, bool IsEmpty, long? Entries)
{
    public bool HoldsCounts => !IsEmpty && Survey.Kind == ValueKind.Counts;
}
