namespace ScClust.Numerics;

/// <summary>A method cannot run on these data with these options. The message gives the user the cause and the remedy.</summary>
internal sealed class UnsuitableDataException(string message) : Exception(message);
