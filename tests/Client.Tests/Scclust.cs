namespace ScClust.Client.Tests;

/// <summary>What a command line gave.</summary>
internal sealed record Reply(int Status, string Out, string Error)
{
    public Reply Succeeded()
    {
        Assert.True(Status == 0, Error);
        return this;
    }

    /// <summary>Checks for exit status 2 and one message, without a stack trace, that has all these phrases.</summary>
    public void Refused(params string[] phrases) => Failed(2, phrases);

    public void Failed(int status, params string[] phrases)
    {
        Assert.True(Status == status, $"Status {Status}: {Error}");
        var message = Assert.Single(Error.Split('\n'), line => line.StartsWith("scclust: ", StringComparison.Ordinal));
        Assert.All(phrases, phrase => Assert.Contains(phrase, message));
        Assert.DoesNotContain("   at ", Error);
    }
}

internal static class Scclust
{
    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "scclust.exe" : "scclust");

    /// <summary>Runs a command in this process, which is quick once the code is compiled.</summary>
    public static async Task<Reply> RunAsync(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var status = await Cli.RunAsync(arguments, new(output, TextWriter.Synchronized(error)), CancellationToken.None);
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Starts a command as a process of its own, with settings such as "LC_ALL=de_DE".</summary>
    public static Child Start(string[] arguments, params string[] environment) => new(Executable, arguments, environment);
}
