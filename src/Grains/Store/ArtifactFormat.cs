using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ScClust.Numerics;

namespace ScClust.Grains.Store;

/// <summary>
/// The bytes of an artifact: a header, the record as JSON, then its numeric arrays as they lie in memory (little-endian).
/// In the JSON an array stands as its offset, its length in bytes and its checksum. docs/architecture.md has the layout.
/// </summary>
internal static class ArtifactFormat
{
    public const int Version = 1;
    private const int HeaderBytes = 20;

    private static readonly JsonSerializerOptions Json = new(RecordJson.Options) { Converters = { new RawArrays() } };

    // A JSON converter gets no state from its caller.
    [ThreadStatic] private static Body? _body;

    private static ReadOnlySpan<byte> Magic => "SCAF"u8;

    /// <summary>Prepares a value for writing. The arrays are not copied.</summary>
    public static Encoded Encode<T>(T value)
    {
        var body = _body = new Body(Stream.Null);
        try
        {
            var json = JsonSerializer.SerializeToUtf8Bytes(value, Json);
            var head = new byte[HeaderBytes + json.Length];
            Magic.CopyTo(head);
            BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(4), Version);
            BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(8), json.Length);
            BinaryPrimitives.WriteUInt64LittleEndian(head.AsSpan(12), XxHash3.HashToUInt64(json));
            json.CopyTo(head, HeaderBytes);
            return new(head.Length + body.Position, sink =>
            {
                sink(head);
                foreach (var write in body.Writers) write(sink);
            });
        }
        finally
        {
            _body = null;
        }
    }

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    public static T Decode<T>(Stream stream)
    {
        _body = new Body(stream);
        try
        {
            Span<byte> header = stackalloc byte[HeaderBytes];
            stream.ReadExactly(header);
            var length = BinaryPrimitives.ReadUInt32LittleEndian(header[8..]);
            if (!header.StartsWith(Magic) || BinaryPrimitives.ReadInt32LittleEndian(header[4..]) != Version
                || length > stream.Length)
                throw new InvalidDataException("has a damaged header");
            var json = new byte[length];
            stream.ReadExactly(json);
            Verify(XxHash3.HashToUInt64(json), BinaryPrimitives.ReadUInt64LittleEndian(header[12..]));
            return JsonSerializer.Deserialize<T>(json, Json)!;
        }
        catch (EndOfStreamException)
        {
            throw new InvalidDataException("is cut short");
        }
        finally
        {
            _body = null;
        }
    }

    private static void Verify(ulong found, ulong checksum)
    {
        if (found != checksum) throw new InvalidDataException("does not match its checksum");
    }

    public delegate void ByteSink(ReadOnlySpan<byte> bytes);

    public sealed record Encoded(long Bytes, Action<ByteSink> Emit)
    {
        public void WriteTo(Stream stream) => Emit(stream.Write);
    }

    private sealed class Body(Stream source)
    {
        public Stream Source { get; } = source;

        public List<Action<ByteSink>> Writers { get; } = [];

        public long Position { get; set; }

        /// <summary>Passes over fields that are no longer read. A download cannot seek.</summary>
        public void SkipTo(long offset)
        {
            for (byte[]? waste = null; Position < offset; Position += Math.Min(waste.Length, offset - Position))
                Source.ReadExactly(waste ??= new byte[1 << 16], 0, (int)Math.Min(waste.Length, offset - Position));
        }
    }

    private sealed class RawArrays : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert.IsSZArray && typeToConvert.GetElementType() is { IsPrimitive: true } or { IsEnum: true };

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(RawArray<>).MakeGenericType(typeToConvert.GetElementType()!))!;
    }

    private sealed class RawArray<T> : JsonConverter<T[]> where T : unmanaged
    {
        // A span of bytes ends at 2 GiB, and an array of wider elements does not.
        private static readonly int Piece = (1 << 30) / Unsafe.SizeOf<T>();

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
        {
            var hash = new XxHash3();
            ForEachPiece(value, bytes => hash.Append(bytes));
            var size = (long)value.Length * Unsafe.SizeOf<T>();
            writer.WriteStartArray();
            writer.WriteNumberValue(_body!.Position);
            writer.WriteNumberValue(size);
            writer.WriteNumberValue(hash.GetCurrentHashAsUInt64());
            writer.WriteEndArray();
            _body.Position += size;
            _body.Writers.Add(sink => ForEachPiece(value, bytes => sink(bytes)));
        }

        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var (offset, size, checksum) = ((long)Next(ref reader), (long)Next(ref reader), Next(ref reader));
            reader.Read();
            var (body, hash) = (_body!, new XxHash3());
            if (size > body.Source.Length) throw new EndOfStreamException();
            body.SkipTo(offset);
            var value = LargeArrays.Uninitialised<T>((int)(size / Unsafe.SizeOf<T>()));
            ForEachPiece(value, bytes =>
            {
                body.Source.ReadExactly(bytes);
                hash.Append(bytes);
            });
            body.Position = offset + size;
            Verify(hash.GetCurrentHashAsUInt64(), checksum);
            return value;
        }

        private static ulong Next(ref Utf8JsonReader reader)
        {
            reader.Read();
            return reader.GetUInt64();
        }

        private static void ForEachPiece(T[] array, Action<Span<byte>> use)
        {
            for (var rest = array.AsSpan(); !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
                use(MemoryMarshal.AsBytes(rest[..Math.Min(Piece, rest.Length)]));
        }
    }
}
