namespace ScClust.Numerics;

internal static class Named
{
    /// <summary>The one item of a catalogue that has the name a user asked for, in any case.</summary>
    public static T Single<T>(T[] items, Func<T, string> nameOf, string name, string kind) =>
        Array.FindAll(items, item => nameOf(item).Equals(name, StringComparison.OrdinalIgnoreCase)) switch
        {
            [var found] => found,
            [] => throw new UnsuitableDataException(
                $"There is no {kind} named '{name}'. Choose from {string.Join(", ", items.Select(nameOf))}."),
            _ => throw new UnsuitableDataException($"More than one {kind} is named '{name}'. Rename the one that was added."),
        };
}
