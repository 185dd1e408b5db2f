using System.Globalization;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Samples;

/// <summary>Several samples as one input: their cells one after the other, their genes joined by name.</summary>
internal sealed class JoinedSource(CountSource[] samples, GeneJoin genes) : CountSource
{
    /// <summary>The column of <see cref="CountSource.Metadata"/> that says where each cell came from.</summary>
    public const string SampleColumn = "sample";

    public static CountSource Join(CountSource[] samples, string[] names)
    {
        Check(samples);
        var notes = samples.Zip(names).SelectMany(pair => pair.First.Notes, (pair, note) => (Note: note, Sample: pair.Second))
            .GroupBy(pair => pair.Note, pair => pair.Sample)
            .Select(note => note.Count() == samples.Length ? note.Key : $"{string.Join(", ", note)}: {note.Key}")
            .ToList();
        var genes = GeneJoin.Of(samples, notes);
        var sampleOfCell = Arrays.Concat(samples.Select((sample, i) => Array.ConvertAll(sample.CellNames, _ => names[i])));
        var cells = Arrays.Concat(samples.Select(sample => sample.CellNames));
        if (cells.Distinct().Count() < cells.Length)
        {
            cells = RepeatedNames.MakeCellsUnique([.. sampleOfCell.Zip(cells, (sample, cell) => $"{sample}_{cell}")], notes);
            notes.Add(
                $"Cell names recur between samples, so each now begins with its sample, as in {InputFile.Quote(cells[0])}.");
        }
        return new JoinedSource(samples, genes)
        {
            Format = $"{samples.Length} samples: {string.Join("; ", samples.Select(sample => sample.Format).Distinct())}",
            Files = [.. samples.SelectMany(sample => sample.Files).Distinct()],
            CellNames = cells,
            GeneIds = Gather(sample => sample.GeneIds),
            GeneSymbols = Gather(sample => sample.GeneSymbols),
            FeatureTypes = Gather(sample => sample.FeatureTypes),
            Values = samples[0].Values,
            Metadata = [Column.Text(SampleColumn, sampleOfCell), .. JoinMetadata(samples, notes)],
            MostlyEmpty = samples.Any(sample => sample.MostlyEmpty),
            Notes = [.. notes],
        };

        string[] Gather(Func<CountSource, string[]> list) =>
            Array.ConvertAll(genes.Origins, origin => list(samples[origin.Sample])[origin.Row]);
    }

    public override void ReadChunks(
        ReadOptions options, Action<int, PackedColumns> sink, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var builder = new ChunkBuilder(Layout, Arrays.Sequence(GeneIds.Length), sink);
        var batch = new EntryBatch();
        var cell = 0;
        foreach (var (sample, rowMap) in samples.Zip(genes.RowMaps))
        {
            var before = cell;
            void Report(double share) => progress?.Invoke((before + share * sample.CellNames.Length) / CellNames.Length);
            foreach (var chunk in sample.InOrder(options, Report, cancellation))
            {
                var reader = chunk.AsMatrix().Read(Axis.Columns);
                for (var column = 0; column < chunk.Columns; column++, cell++)
                {
                    var entries = reader.Sparse(column);
                    batch.Reset(rowMap.Length);
                    for (var i = 0; i < entries.Count; i++)
                    {
                        if (rowMap[entries.Indices[i]] is not (>= 0 and var row)) continue;
                        (batch.Rows[batch.Count], batch.Cells[batch.Count], batch.Values[batch.Count++]) =
                            (row, cell, entries.Values[i]);
                    }
                    builder.TryAdd(batch);
                }
            }
        }
        builder.Finish();
    }

    private static void Check(CountSource[] samples)
    {
        if (samples.CountBy(sample => sample.Files[0]).FirstOrDefault(tally => tally.Value > 1).Key is { } repeated)
            throw new InputException($"{repeated}: this input is given twice. Give each sample once.");
        if (samples[0].Values == ValueKind.Distances)
            throw new InputException("Distances of several inputs cannot be joined. Give one.");
        if (samples.Sum(sample => (long)sample.CellNames.Length) > MaxCells)
            throw new InputException($"The samples have over {MaxCells:N0} cells, the limit. Give fewer, or filtered matrices.");
        if (Array.Find(samples, sample => sample.Values != samples[0].Values) is not { } other) return;
        throw new InputException(
            $"{other.Files[0]}: its values are {other.Values.Word()}, but those of {samples[0].Files[0]} are "
            + $"{samples[0].Values.Word()}. Give raw counts for all samples, or say what they are with --values.");
    }

    private static List<Column> JoinMetadata(CountSource[] samples, List<string> notes)
    {
        var joined = new List<Column>();
        foreach (var name in samples.SelectMany(sample => sample.Metadata).Select(column => column.Name).Distinct())
        {
            var parts = Array.ConvertAll(samples, sample => Array.Find(sample.Metadata, column => column.Name == name)
                ?? Column.Fixed(name, Array.ConvertAll(sample.CellNames, _ => double.NaN), 0));
            var heading = name == SampleColumn ? $"{name}.1" : name;
            if (heading != name) notes.Add($"The samples' own column \"{name}\" is now \"{heading}\".");
            joined.Add(parts.All(part => part.Texts.Length == 0)
                ? Column.Significant(heading, Arrays.Concat(parts.Select(part => part.Numbers)), Column.MaxDigits)
                : Column.Text(heading, [.. parts.SelectMany(part => part.Texts.Concat(part.Numbers.Select(Spell)))]));
        }
        return joined;

        static string Spell(double number) => double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture);
    }
}
