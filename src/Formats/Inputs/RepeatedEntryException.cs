namespace ScClust.Formats.Inputs;

/// <summary>A cell has two entries for one row. The format's reader catches this and finds the place in its file.</summary>
internal sealed class RepeatedEntryException(int cell) : Exception($"Cell {cell} has two entries for one row.")
{
    public int Cell => cell;
}
