using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Formats.Results;
using ScClust.Report.Page;
using ScClust.Report.Reading;

namespace ScClust.Client.Commands;

internal static class ReportCommand
{
    public static readonly Argument<string> Folder = new("DIR") { Description = "A result folder" };

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand("report", "Make a result's report.html again from its tables.", "scclust report results")
        {
            Folder,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(Folder);
            // Held, so that no other command changes the tables meanwhile.
            using var held = Directory.Exists(path) ? ResultFolder.Open(path, [], force: true) : null;
            var (result, page) = (Result.Read(path), Path.GetFullPath(Path.Combine(path, ReportPage.FileName)));
            SingleFile.Publish(page, force: true, stream => ReportPage.Write(result, stream));
            terminal.Out.WriteLine($"The report is {Terminal.Printable(page)}");
        });
        return command;
    }
}
