using ScClust.Formats.Results;
using ScClust.Grains.Store;

namespace ScClust.Grains.Results;

/// <summary>A table too large to hold: steps write runs of its rows, and the client copies them one at a time.</summary>
internal sealed record LongTable(string FileName, Artifact<TableRows>[] Pieces)
{
    public ResultFile ToFile(Artifacts artifacts) => new(FileName, stream =>
    {
        foreach (var piece in Pieces) stream.Write(artifacts.Load(piece).Text);
    });
}

/// <summary>Some rows of a <see cref="LongTable"/>, as they will stand in its file.</summary>
internal sealed record TableRows(byte[] Text)
{
    /// <summary>The first piece has the header.</summary>
    public static TableRows Of(Column[] columns, bool first)
    {
        using var text = new MemoryStream();
        TsvWriter.Write(new("A long table", columns), text, header: first);
        return new(text.ToArray());
    }
}
