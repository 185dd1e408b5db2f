using System.Diagnostics;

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
    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "scclust.exe" : "scclust");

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

/// <summary>A process that does not outlive its test.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _out, _error;

    public Child(string program, string[] arguments, params string[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var setting in environment.Select(setting => setting.Split('=', 2))) start.Environment[setting[0]] = setting[1];
        _process = Process.Start(start)!;
        (_out, _error) = (ReadAll(_process.StandardOutput), ReadAll(_process.StandardError));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public async Task<Reply> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return new(_process.ExitCode, await _out, await _error);
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Waits for something that this process is to bring about.</summary>
    public async Task UntilAsync(Func<bool> happened)
    {
        for (var clock = Stopwatch.StartNew(); !happened(); await Task.Delay(10))
            if (HasExited || clock.Elapsed > TimeSpan.FromMinutes(3)) Assert.Fail($"It did not happen. {(HasExited ? await _error : "")}");
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    // Pipes are read by blocking, which must not starve the thread pool.
    private static Task<string> ReadAll(StreamReader pipe) =>
        Task.Factory.StartNew(pipe.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
