namespace ScClust.Formats.Hdf5.Container;

internal enum ElementKind
{
    /// <summary>Anything that is not read, such as complex numbers or floats of 128 bits.</summary>
    Other,
    Signed,
    Unsigned,
    Float,
    FixedText,
    VariableText,
    Reference,
    Record,
    Array,
}

/// <summary>A field of a record, or the element of an array type.</summary>
internal sealed record Member(string Name, int Offset, ElementType Type);

/// <summary>The type of an array's elements. An enumeration is an integer with labels.</summary>
internal sealed record ElementType(ElementKind Kind, int Size)
{
    private const int DeepestNesting = 8, LargestSize = 1 << 24;

    public bool IsBigEndian { get; private init; }

    public bool IsSpacePadded { get; private init; }

    public Member[] Members { get; private init; } = [];

    public (long Value, string Name)[] Labels { get; private init; } = [];

    public bool IsInteger => Kind is ElementKind.Signed or ElementKind.Unsigned;

    public bool IsNumber => IsInteger || Kind == ElementKind.Float;

    public bool IsText => Kind is ElementKind.FixedText or ElementKind.VariableText;

    /// <summary>A number type as NumPy names it.</summary>
    public string NumberName =>
        $"{(Kind == ElementKind.Float ? "float" : Kind == ElementKind.Signed ? "int" : "uint")}{8 * Size}";

    public static ElementType Parse(Fields fields) => Parse(fields, 0);

    private static ElementType Parse(Fields fields, int depth)
    {
        var (first, bits, claimed) = (fields.Byte(), (int)fields.Number(3), fields.UInt32());
        var (version, size) = (first >> 4, (int)claimed);
        fields.Require(version is >= 1 and <= 5 && claimed is > 0 and <= LargestSize && depth < DeepestNesting);
        var other = new ElementType(ElementKind.Other, size) { IsBigEndian = (bits & 1) != 0 };
        var nameAlignment = version < 3 ? 8 : 1;
        return (first & 0x0F) switch
        {
            0 or 4 => If(UsesAllBits() && size is 1 or 2 or 4 or 8, (bits & 8) != 0 ? ElementKind.Signed : ElementKind.Unsigned),
            1 => If(UsesAllBits() & IsIeee(fields, size, bits), ElementKind.Float),
            2 => Skipping(2),
            3 => new(ElementKind.FixedText, size) { IsSpacePadded = (bits & 0x0F) == 2 },
            5 => Skipping(bits & 0xFF),
            6 => new(ElementKind.Record, size) { Members = [.. Enumerable.Range(0, bits & 0xFFFF).Select(_ => Field())] },
            7 => If((bits & 0x0F) == 0 && size == fields.File.AddressBytes, ElementKind.Reference) with { IsBigEndian = false },
            8 => Enumeration(Inner()),
            9 => If(Inner().Size == 1 && (bits & 0x0F) == 1 && size == 8 + fields.File.AddressBytes, ElementKind.VariableText),
            10 => ArrayOf(fields.Byte()),
            11 => other with { Members = [new("", 0, Inner())] },
            _ => throw fields.File.Damaged(fields.What),
        };

        ElementType Inner() => Parse(fields, depth + 1);

        ElementType If(bool isRead, ElementKind kind) => isRead ? other with { Kind = kind } : other;

        bool UsesAllBits() => (fields.UInt16(), fields.UInt16()) == (0, 8 * size);

        ElementType Skipping(int bytes)
        {
            fields.Skip(bytes);
            return other;
        }

        Member Field()
        {
            var (name, offset) = (fields.TerminatedText(nameAlignment), fields.Number(version < 3 ? 4 : Fields.BytesFor(size)));
            var isOldArray = version == 1 && fields.Part(28).Byte() > 0;
            var type = Inner();
            fields.Require(offset + type.Size <= size);
            return new(name, (int)offset, isOldArray ? new(ElementKind.Other, type.Size) : type);
        }

        ElementType Enumeration(ElementType code)
        {
            fields.Require(code.Size == size && code.IsInteger);
            string[] names = [.. Enumerable.Range(0, bits & 0xFFFF).Select(_ => fields.TerminatedText(nameAlignment))];
            var values = new long[names.Length];
            Numbers.Convert<long>(code, fields.Bytes(names.Length * size).Span, values);
            return code with { Labels = [.. values.Zip(names)] };
        }

        ElementType ArrayOf(int rank)
        {
            fields.Skip(version < 3 ? 3 + 8 * rank : 4 * rank);
            var element = Inner();
            return If(rank == 1 && size % element.Size == 0, ElementKind.Array) with { Members = [new("", 0, element)] };
        }
    }

    private static bool IsIeee(Fields fields, int size, int bits)
    {
        const int VaxOrder = 0x40;
        var found = (fields.Byte(), fields.Byte(), fields.Byte(), fields.Byte(), fields.UInt32());
        var exponent = size switch { 2 => 5, 4 => 8, 8 => 11, _ => 0 };
        var fraction = 8 * size - 1 - exponent;
        return exponent > 0 && (bits & VaxOrder) == 0 && found == (fraction, exponent, 0, fraction, (1L << (exponent - 1)) - 1);
    }
}
