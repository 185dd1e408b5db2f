using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>A group or a dataset. Only what is asked for is parsed, so parts of a file that are not needed do no harm.</summary>
internal sealed class HdfNode
{
    // As in the HDF5 library.
    private const int MostSoftLinks = 16;

    private readonly ObjectHeader _header;
    private SortedDictionary<string, Link>? _links;

    public HdfNode(HdfFile file, string path, long address)
    {
        (File, Path) = (file, path);
        _header = new(file, address, Describe(path));
    }

    public HdfFile File { get; }

    public string Path { get; }

    /// <summary>The node as messages name it.</summary>
    public string What => _header.What;

    public bool IsDataset => _header.Find(MessageKind.Layout) is not null;

    /// <summary>The shape of a dataset, which costs less to learn than to open it. Null for a group.</summary>
    public long[]? Shape => _header.Find(MessageKind.Dataspace) is { } space ? Dataspace.Parse(space).Shape : null;

    public bool IsText => _header.Find(MessageKind.Datatype) is { } type && ElementType.Parse(type).IsText;

    /// <summary>The names of a group's members, in ordinal order.</summary>
    public IEnumerable<string> Names => Links.Keys;

    private SortedDictionary<string, Link> Links => _links ??= Members.Links(_header);

    /// <summary>A member that must be there.</summary>
    public HdfNode this[string path] =>
        Find(path) ?? throw File.Fault($"{Describe(Join(path))} is missing, so the file is incomplete. {InputFile.FetchAgain}");

    public bool Has(string name) => Links.ContainsKey(name);

    public HdfNode? Find(string path)
    {
        var softLinks = 0;
        return Follow(path, ref softLinks);
    }

    public HdfArray AsArray()
    {
        if (!IsDataset) throw File.Fault($"{What} is a group where an array belongs. {InputFile.FetchAgain}");
        var type = ElementType.Parse(_header.Get(MessageKind.Datatype));
        return new(Storage.Parse(_header, type.Size), type);
    }

    public HdfArray? Attribute(string name) => Members.Attribute(_header, name);

    /// <summary>An attribute that is one string; null if there is no such thing.</summary>
    public string? Text(string name) => Attribute(name) is { Type.IsText: true, Count: 1 } text ? text.Texts()[0] : null;

    private HdfNode? Follow(string path, ref int softLinks)
    {
        var node = path.StartsWith('/') ? File.Root : this;
        foreach (var name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (node is null || !node.Links.TryGetValue(name, out var link)) return null;
            var place = node.Join(name);
            node = link switch
            {
                { Address: { } address } => new(File, place, address),
                { Path: null } => throw File.Elsewhere(Describe(place)),
                _ when ++softLinks > MostSoftLinks => throw File.Damaged($"{Describe(place)}, whose links go round in a circle"),
                _ => node.Follow(link.Path, ref softLinks),
            };
        }
        return node;
    }

    private string Join(string name) => $"{Path.TrimEnd('/')}/{name}";

    private static string Describe(string path) => path == "/" ? "its top group" : InputFile.Quote(path[1..]);
}
