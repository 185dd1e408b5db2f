namespace ScClust.Formats;

/// <summary>The user's input or options are at fault. The message names the file, the place, the cause and the remedy.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
