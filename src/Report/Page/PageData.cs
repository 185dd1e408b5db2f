using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ScClust.Formats.Results;
using ScClust.Report.Exhibits;
using ScClust.Report.Figures;
using ScClust.Report.Reading;

namespace ScClust.Report.Page;

/// <summary>What the page's scripts draw from.</summary>
internal sealed class PageData(Result result)
{
    public const int MostMetadata = 24;
    private const int MostRows = 10_000, MostColumns = 40, MarkersOffered = 20;

    // The default encoder escapes < > and &, so no name can end the script element that holds this.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Converters = { new ShortNumbers() } };

    private readonly List<byte[]> _packed = [];

    /// <summary>
    /// One element of JSON, which names those that hold values of cells. Browsers read many small elements faster than one large.
    /// </summary>
    public void Write(Html html, CellMap? map, IEnumerable<Exhibit> exhibits)
    {
        var data = new
        {
            Map = map is null ? null : Map(map),
            Exhibits = exhibits.Select(own => new { own.Title, own.Figures, own.Choice, Table = Table(own.Table) }),
        };
        html.Data("data", JsonSerializer.Serialize(data, Json));
        foreach (var (at, bytes) in _packed.Index()) html.Data($"packed-{at}", Convert.ToBase64String(bytes));
    }

    public static Field[] Metadata(Result result) =>
        [.. CellColourings.Metadata(result).Where(field => CellColourings.IsUseful(field, result.Shown))];

    private static object? Table(Sheet? sheet) => sheet is null ? null : new
    {
        sheet.File,
        sheet.Rows,
        Width = sheet.Fields.Length,
        Columns = sheet.Fields.Take(MostColumns).Select(field => new
        {
            field.Name,
            IsNumeric = field.Name is not ("cluster" or "name") && field.IsNumeric,
            Values = Enumerable.Range(0, Math.Min(sheet.Rows, MostRows)).Select(row => field[row]),
        }),
    };

    private object Map(CellMap map)
    {
        object Column(string group, Colouring colours) => new
        {
            Group = group,
            colours.Name,
            Shortcut = group == "Metadata" ? colours.Name == result.Batch : colours.Name is "cluster" or "confidence",
            colours.Legend,
            colours.Bar,
            Floats = Pack(colours.Values),
            Labels = group == "Clusters" ? map.Labels(colours) : null,
        };
        static string GroupOf(Field field) => Clusters.LevelColumns.Contains(field.Name) ? "Clusters" : "Cells";
        var (clusters, genes) = (result.Clusters, result.Parts.Sample?.Genes ?? []);
        var places = genes.Index().ToLookup(gene => gene.Item.Id, gene => gene.Index);
        var (ids, symbols) = (MarkerExhibits.Ranked(result, "gene_id"), MarkerExhibits.Ranked(result, "gene"));
        var sizes = clusters.OfCells?.Groups.Sizes();
        return new
        {
            X = Pack(map.X),
            Y = Pack(map.Y),
            map.Axes,
            Palette.Missing,
            Cells = result.Shown.Select(row => Label.Short(result.Cells!["cell"][row], most: 80)),
            Columns = CellColourings.Own(result).Take(MostMetadata)
                .Select(field => Column(GroupOf(field), CellColourings.OfOwn(result, field)))
                .Concat(Metadata(result).Take(MostMetadata)
                    .Select(field => Column("Metadata", CellColourings.OfMetadata(result, field)))),
            Genes = genes.Select(gene => new
            {
                Group = result.Parts.ChosenGenes.Contains(gene.Id) ? "Chosen genes" : "Markers",
                Name = gene.Symbol,
                gene.Lowest,
                gene.Highest,
                Levels = Keep(gene.Levels),
                Bar = CellColourings.BarOf(result, gene),
            }),
            Clusters = sizes?.Select((size, cluster) => new
            {
                Name = clusters.Names[cluster],
                Size = size,
                Stability = clusters.Stability[cluster],
                Verdict = clusters.Verdict(cluster),
                Mixed = Confusion.Of(result, cluster),
                Markers = ids[cluster]
                    .Zip(symbols[cluster], (id, symbol) => new { Name = symbol, Gene = places[id].FirstOrDefault(-1) })
                    .Take(MarkersOffered),
            }),
        };
    }

    private string Pack(double[] values) => Keep(SampledGene.Compress(
        MemoryMarshal.AsBytes(Array.ConvertAll(values, value => double.IsNaN(value) ? float.NaN : (float)value).AsSpan())));

    private string Keep(byte[] packed)
    {
        _packed.Add(packed);
        return $"packed-{_packed.Count - 1}";
    }

    /// <summary>Seven digits are more than a screen shows. What is not finite becomes null.</summary>
    private sealed class ShortNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (float.IsFinite((float)value)) writer.WriteNumberValue((float)value);
            else writer.WriteNullValue();
        }
    }
}
