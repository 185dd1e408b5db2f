using Spectre.Console;

namespace ScClust.Client.Display;

/// <summary>Where a command speaks: results to one writer, progress and notes to the other.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Interactive">Whether standard error is a terminal that can redraw lines.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive = false)
{
    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error, !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    /// <summary>Text with its control characters replaced, so that a name from a file cannot command the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public void Note(string text) => Error.WriteLine(Printable(text));

    /// <summary>Shows bars on a terminal and plain lines elsewhere while the work goes on.</summary>
    public Task<T> WithProgressAsync<T>(Func<ProgressView, Task<T>> work) =>
        Interactive ? WithBarsAsync(work) : work(new ProgressLines(this));

    private Task<T> WithBarsAsync<T>(Func<ProgressView, Task<T>> work) => AnsiConsole
        .Create(new() { Out = new AnsiConsoleOutput(Error), Ansi = AnsiSupport.Yes, Interactive = InteractionSupport.Yes })
        .Progress()
        .Columns(new TaskDescriptionColumn { Alignment = Justify.Left }, new ProgressBarColumn(), new PercentageColumn(),
            new ElapsedTimeColumn())
        .StartAsync(bars => work(new ProgressBars(bars)));
}
