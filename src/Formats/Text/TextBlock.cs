namespace ScClust.Formats.Text;

/// <summary>Whole lines of UTF-8, each ending in a line feed, at the start of a pooled buffer.</summary>
/// <param name="Buffer">Has at least <see cref="Padding"/> bytes after the text, so vector loads may run past its end.</param>
/// <param name="Length">Bytes of text.</param>
/// <param name="FirstLine">The number in the file, from 1, of the first line.</param>
/// <param name="Lines">The number of lines.</param>
internal readonly record struct TextBlock(byte[] Buffer, int Length, long FirstLine, int Lines)
{
    public const int Padding = 64;

    /// <summary>The line at a position, without its line end. Moves the position to the next line.</summary>
    public ReadOnlySpan<byte> TakeLine(ref int position)
    {
        var rest = Buffer.AsSpan(position, Length - position);
        var line = rest[..rest.IndexOf((byte)'\n')];
        position += line.Length + 1;
        return line.TrimEnd((byte)'\r');
    }
}
