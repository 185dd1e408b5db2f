using System.IO.Compression;

namespace ScClust.Formats.Text;

/// <summary>
/// Inflates gzip of one or more members, and throws <see cref="EndOfStreamException"/> where <see cref="GZipStream"/> would
/// end in silence on a file that is cut short. A known member is fed in after the file's last byte: it comes out intact
/// only if the file's own last member was whole. The runtime's strict mode is no substitute, being a process-wide switch.
/// </summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    private static readonly byte[] SealMember = Compress(Seal);

    private readonly SealedSource _source;
    private readonly GZipStream _gzip;
    private bool _ended;

    public CheckedGzipStream(Stream compressed)
    {
        _source = new(compressed);
        _gzip = new(_source, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> Seal => "the file ended where a member ends"u8;

    public override int Read(Span<byte> buffer)
    {
        if (_ended) return 0;
        try
        {
            // The inflater asks for input only when it has no output left, so one call never mixes data and seal.
            var count = _gzip.Read(buffer);
            if (!_source.Ended) return count;

            _ended = true;
            Span<byte> rest = stackalloc byte[Seal.Length + 1];
            rest = rest[.._gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)];
            return Seal.StartsWith(buffer[..count]) && Seal[count..].SequenceEqual(rest) ? 0 : throw new EndOfStreamException();
        }
        catch (InvalidDataException) when (_source.Ended)
        {
            throw new EndOfStreamException();
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) _gzip.Dispose();
        base.Dispose(disposing);
    }

    private static byte[] Compress(ReadOnlySpan<byte> text)
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.NoCompression)) gzip.Write(text);
        return member.ToArray();
    }

    private sealed class SealedSource(Stream file) : ForwardStream
    {
        private int _sealRead;

        public bool Ended { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = Ended ? 0 : file.Read(buffer);
            if (count > 0) return count;

            Ended = true;
            count = Math.Min(buffer.Length, SealMember.Length - _sealRead);
            SealMember.AsSpan(_sealRead, count).CopyTo(buffer);
            _sealRead += count;
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing) file.Dispose();
            base.Dispose(disposing);
        }
    }
}
