using System.Collections.Concurrent;
using System.Numerics;
using System.Text;

namespace ScClust.Formats.Text;

/// <summary>
/// Reads a text file as blocks of whole lines. The one place that knows about gzip, byte-order marks, UTF-16 and line ends.
/// Block borders depend on the text alone.
/// </summary>
internal sealed class TextBlockReader : IDisposable
{
    /// <summary>Also the usual limit on a line. A block and its parsed form fit a core's cache together.</summary>
    public const int BlockBytes = 1 << 18;

    // Bounds the wait for an error message to a few seconds.
    private const long DamageSearchBytes = 1L << 32;

    private readonly string _path;
    private readonly ConcurrentStack<byte[]> _spare = new();
    private readonly int _longestLine;
    private byte[] _carry = new byte[BlockBytes];
    private Stream _stream;
    private int _carried;
    private long _nextLine = 1;
    private bool _started;

    /// <param name="path">The file.</param>
    /// <param name="longestLine">The limit on a line. Blocks grow to hold a long one.</param>
    /// <param name="content">Text to read in place of the file's own bytes.</param>
    public TextBlockReader(string path, int longestLine = BlockBytes, Stream? content = null)
    {
        (_path, _longestLine) = (path, longestLine);
        _stream = content ?? InputFile.Open(path);
        FileBytes = _stream.Length;
    }

    /// <summary>Takes one line, without its line end, and says whether to go on.</summary>
    public delegate bool LineVisitor(ReadOnlySpan<byte> line, long number);

    public long FileBytes { get; }

    /// <summary>Known once reading has begun.</summary>
    public bool IsGzip { get; private set; }

    /// <summary>
    /// Runs a read of the file. Damaged gzip yields nonsense long before its checksum fails, so if the read finds fault with
    /// the text, the file is searched for damage, which is then reported instead.
    /// </summary>
    public static T BlamingDamage<T>(string path, Func<T> read, CancellationToken cancellation = default)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.InnerException is null)
        {
            using var reader = new TextBlockReader(path);
            reader.SearchForDamage(cancellation);
            throw;
        }
    }

    public static void BlamingDamage(string path, Action read, CancellationToken cancellation) =>
        BlamingDamage(path, () => { read(); return true; }, cancellation);

    public bool TryRead(out TextBlock block)
    {
        if (!_spare.TryPop(out var buffer) || Capacity(buffer) < _carry.Length) buffer = NewBuffer(_carry.Length);
        int filled, length;
        while (true)
        {
            filled = Fill(buffer.AsSpan(0, _carry.Length));
            var ended = filled < _carry.Length;
            if (ended && filled > 0 && buffer[filled - 1] != '\n') buffer[filled++] = (byte)'\n';
            EndLinesAtLoneReturns(buffer.AsSpan(0, filled));
            length = buffer.AsSpan(0, filled).LastIndexOf((byte)'\n') + 1;
            if (length > 0 || ended) break;
            if (filled >= _longestLine)
            {
                throw InputFile.Fault(
                    _path, _nextLine,
                    $"the line is longer than {_longestLine / 1024:N0} KiB. Check that this is the right file.");
            }
            (_carry, _carried) = (new byte[2 * filled], filled);
            buffer.AsSpan(0, filled).CopyTo(_carry);
            buffer = NewBuffer(_carry.Length);
        }

        _carried = filled - length;
        buffer.AsSpan(length, _carried).CopyTo(_carry);
        block = new(buffer, length, _nextLine, buffer.AsSpan(0, length).Count((byte)'\n'));
        _nextLine += block.Lines;
        return length > 0;
    }

    /// <summary>Gives a block's buffer back. Any thread may call this.</summary>
    public void Recycle(TextBlock block) => _spare.Push(block.Buffer);

    public void VisitLines(LineVisitor visit)
    {
        for (; TryRead(out var block); Recycle(block))
            for (int position = 0, line = 0; line < block.Lines; line++)
                if (!visit(block.TakeLine(ref position), block.FirstLine + line)) return;
    }

    public void Dispose() => _stream.Dispose();

    /// <summary>The first bytes of a file, after any gzip.</summary>
    public static byte[] Peek(string path, int count)
    {
        using var reader = new TextBlockReader(path);
        var start = new byte[count];
        return start[..reader.Fill(start)];
    }

    private static byte[] NewBuffer(int capacity) => new byte[capacity + 1 + TextBlock.Padding];

    private static int Capacity(byte[] buffer) => buffer.Length - 1 - TextBlock.Padding;

    // The last byte waits for the next block, which shows whether a line feed follows it.
    private static void EndLinesAtLoneReturns(Span<byte> text)
    {
        var at = text.IndexOf((byte)'\r');
        if (at < 0) return;
        Vector<byte> returns = new((byte)'\r'), feeds = new((byte)'\n');
        for (; at + Vector<byte>.Count < text.Length; at += Vector<byte>.Count)
        {
            var bytes = new Vector<byte>(text[at..]);
            var lone = Vector.Equals(bytes, returns) & ~Vector.Equals(new Vector<byte>(text[(at + 1)..]), feeds);
            Vector.ConditionalSelect(lone, feeds, bytes).CopyTo(text[at..]);
        }
        for (; at + 1 < text.Length; at++)
            if (text[at] == '\r' && text[at + 1] != '\n') text[at] = (byte)'\n';
    }

    private void SearchForDamage(CancellationToken cancellation)
    {
        var buffer = new byte[BlockBytes];
        for (long read = 0; read < DamageSearchBytes && Fill(buffer) == BlockBytes && IsGzip; read += BlockBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            _nextLine += buffer.AsSpan().Count((byte)'\n');
        }
    }

    /// <summary>Puts the carried bytes in the buffer and reads until it is full or the file ends.</summary>
    private int Fill(Span<byte> buffer)
    {
        var filled = _carried;
        _carry.AsSpan(0, filled).CopyTo(buffer);
        try
        {
            if (!_started) Start();
            for (int count; filled < buffer.Length && (count = _stream.Read(buffer[filled..])) > 0;) filled += count;
            return filled;
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException or DecoderFallbackException)
        {
            var cause = error switch
            {
                EndOfStreamException => "the gzip data end early, so the file is truncated.",
                InvalidDataException => "the gzip data are damaged at or before this line.",
                _ => "the UTF-16 text is damaged near this line.",
            };
            var line = _nextLine + buffer[..filled].Count((byte)'\n');
            throw InputFile.Fault(_path, line, $"{cause} {InputFile.FetchAgain}", error);
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(_path, error);
        }
    }

    private void Start()
    {
        _started = true;
        var file = _stream;
        IsGzip = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        if (IsGzip) _stream = new CheckedGzipStream(file);

        Span<byte> start = stackalloc byte[3];
        var (markBytes, encoding) = start[.._stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            [0xEF, 0xBB, 0xBF] => (3, null),
            [0xFF, 0xFE, ..] => (2, new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true)),
            [0xFE, 0xFF, ..] => (2, new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true)),
            _ => (0, (Encoding?)null),
        };

        // Gzip cannot step back, so it starts again.
        file.Position = 0;
        if (IsGzip) _stream = new CheckedGzipStream(file);
        _stream.ReadExactly(start[..markBytes]);
        if (encoding is not null) _stream = Encoding.CreateTranscodingStream(_stream, encoding, Encoding.UTF8);
    }
}
