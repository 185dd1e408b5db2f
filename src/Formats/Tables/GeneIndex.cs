using ScClust.Formats.Inputs;

namespace ScClust.Formats.Tables;

/// <summary>Finds an input's genes by id or symbol.</summary>
internal sealed class GeneIndex
{
    private readonly ILookup<string, int> _exact, _loose;

    public GeneIndex(string[] ids, string[] symbols)
    {
        var names = ids.Index().Concat(symbols.Index()).Distinct().ToList();
        _exact = names.ToLookup(name => name.Item, name => name.Index);
        _loose = names.ToLookup(
            name => NameClues.WithoutVersion(name.Item), name => name.Index, StringComparer.OrdinalIgnoreCase);
        Example = symbols[0];
    }

    /// <summary>A name to show what the input's look like.</summary>
    public string Example { get; }

    public bool HasExactly(string name) => _exact.Contains(name);

    /// <summary>The rows of that name; failing that, those that differ from it only in letter case or Ensembl version.</summary>
    public IEnumerable<int> Find(string name) => HasExactly(name) ? _exact[name] : _loose[NameClues.WithoutVersion(name)];
}
