using System.Numerics;
using System.Text;
using System.Text.Unicode;
using ScClust.Formats.Inputs;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>A dataset, an attribute, or one field of their records, seen as rows and columns. A list is one column.</summary>
internal sealed class HdfArray(Storage storage, ElementType type)
{
    private const int LongestList = CountSource.MaxCells + 1, MostSharedTexts = 4096;

    public Storage Storage => storage;

    public ElementType Type => type;

    public HdfFile File => storage.File;

    public string What => storage.What;

    public long[] Shape { get; private init; } = storage.Shape;

    public long Rows => storage.Rows;

    public long Columns => Shape.Length > 1 ? Shape[1] : 1;

    public long Count => Rows * Columns;

    public int TileRows => storage.TileRows;

    public int TileColumns { get; private init; } = storage.TileColumns;

    /// <summary>Where a field starts within its record.</summary>
    public int Offset { get; private init; }

    /// <summary>One field of a list of records. A field that is an array gives a matrix.</summary>
    public HdfArray Field(string name)
    {
        if (Shape.Length != 1 || Array.Find(type.Members, member => member.Name == name) is not { } field)
            throw File.Damaged(What);
        if (field.Type is not { Kind: ElementKind.Array, Members: [{ Type: var element }] })
            return new(storage, field.Type) { Offset = field.Offset };
        var width = field.Type.Size / element.Size;
        return new(storage, element) { Offset = field.Offset, Shape = [Rows, width], TileColumns = width };
    }

    /// <summary>This array, having checked that it is a list of numbers and that none of it is missing.</summary>
    public HdfArray AsNumberList() => type.IsNumber ? AsList() : throw NotA("list of integers or of floats of up to 64 bits");

    /// <summary>A whole list, converted as <see cref="Container.Numbers.Convert"/> says.</summary>
    public T[] Numbers<T>() where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var numbers = AsNumberList().Allocate<T>();
        new TileReader(this).Read<T>(0, numbers);
        return numbers;
    }

    /// <summary>A whole list of strings.</summary>
    public string[] Texts()
    {
        if (!type.IsText) throw NotA("list of strings");
        var texts = AsList().Allocate<string>();
        var (heap, shared) = (new GlobalHeap(File, What), new HashSet<string>());
        new TileReader(this).Visit(new(0, texts.Length, 0, 1), (run, row, _) =>
        {
            for (; !run.IsEmpty; run = run[type.Size..], row++)
            {
                var bytes = type.Kind == ElementKind.VariableText ? heap.Get(run[..type.Size]) : run.Span[..type.Size];
                if (bytes.IndexOf((byte)0) is >= 0 and var end) bytes = bytes[..end];
                if (!Utf8.IsValid(bytes))
                    throw File.Fault($"item {row + 1:N0} of {What} is not UTF-8 text. Export the file again, with UTF-8 names.");
                var text = Encoding.UTF8.GetString(type.IsSpacePadded ? bytes.TrimEnd((byte)' ') : bytes);
                // A column of labels repeats a few strings, which are kept once.
                if (shared.TryGetValue(text, out var known)) text = known;
                else if (shared.Count < MostSharedTexts) shared.Add(text);
                texts[row] = text;
            }
        });
        return texts;
    }

    /// <summary>The object in this file that a reference points to.</summary>
    public HdfNode Target()
    {
        if (type.Kind != ElementKind.Reference || Count != 1) throw NotA("reference");
        var address = new HdfArray(storage, new(ElementKind.Signed, type.Size)).Numbers<long>()[0];
        return new(File, "/(target of a reference)", address);
    }

    private HdfArray AsList() =>
        Columns != 1 ? throw NotA("list") : storage.IsComplete ? this : throw File.Damaged($"{What}, of which parts are missing");

    private T[] Allocate<T>() => Count <= LongestList
        ? new T[Count]
        : throw File.Fault($"{What} claims {Count:N0} items; the limit is {CountSource.MaxCells:N0}. Check the file.");

    private InputException NotA(string kind) => File.Fault($"{What} is not a {kind}. Export the file again.");
}
