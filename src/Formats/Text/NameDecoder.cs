using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ScClust.Formats.Text;

/// <summary>Decodes the names of one file: as UTF-8, or where they are not that, as Windows-1252 with a note.</summary>
internal sealed class NameDecoder(string path)
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private string? _firstWestern;

    public string Decode(ReadOnlySpan<byte> name, long line)
    {
        if (name.Contains((byte)0))
            throw InputFile.Fault(path, line, $"{InputFile.Quote(name)} is not UTF-8 text. Save the file as UTF-8.");
        if (Utf8.IsValid(name)) return Encoding.UTF8.GetString(name).Trim();
        var text = DecodeMixed(name, line).Trim();
        _firstWestern ??= $"line {line} has {InputFile.Quote(text)}";
        return text;
    }

    public void Note(List<string> notes)
    {
        if (_firstWestern is null) return;
        notes.Add(
            $"{Path.GetFileName(path)} is not UTF-8, so its names were read in the Western Windows code page (1252): "
            + $"{_firstWestern}. If that looks wrong, save the file as UTF-8.");
    }

    private string DecodeMixed(ReadOnlySpan<byte> name, long line)
    {
        var text = new StringBuilder();
        for (int at = 0, run = 0, length; at < name.Length; at += length)
        {
            var isValid = Rune.DecodeFromUtf8(name[at..], out var letter, out length) == OperationStatus.Done;
            text.Append(isValid ? letter.ToString() : Western.GetString(name.Slice(at, length)));
            // Western words have an accent here and there; Cyrillic and East Asian ones have no ASCII at all.
            run = name[at] < 0x80 ? 0 : run + (isValid ? 0 : length);
            if (run < 3) continue;
            throw InputFile.Fault(path, line, "the text is in a code page that the file does not name. Save it as UTF-8.");
        }
        return text.ToString();
    }
}
