using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>One of a table's first lines, with the kind of each field.</summary>
internal sealed class SampleRow
{
    private readonly TableLine _line;

    public SampleRow(TableLine line, byte separator)
    {
        (_line, Separator, Kinds) = (line, separator, NumberText.Kinds(line.Text, separator));
        Filled = Array.FindLastIndex(Kinds, kind => kind != FieldKind.Empty) + 1;
        Numbers = Kinds.Count(kind => kind == FieldKind.Number);
    }

    public byte Separator { get; }

    public FieldKind[] Kinds { get; }

    /// <summary>The fields up to the last that is not empty.</summary>
    public int Filled { get; }

    /// <summary>How many fields are numbers.</summary>
    public int Numbers { get; }

    public long Number => _line.Number;

    public bool StartsWithHash => _line.Text[0] == '#';

    public bool HasOpenQuote
    {
        get
        {
            var fields = Fields();
            while (!fields.AtEnd) fields.Next();
            return fields.HasOpenQuote;
        }
    }

    public FieldCursor Fields() => new(_line.Text, Separator);

    /// <summary>The filled fields, or the first few of them.</summary>
    public string[] Texts(NameDecoder decoder, int most = int.MaxValue)
    {
        var texts = new string[Math.Min(Filled, most)];
        var fields = Fields();
        for (var i = 0; i < texts.Length; i++) texts[i] = TextField.Restore(decoder.Decode(fields.Next(), Number));
        return texts;
    }
}
