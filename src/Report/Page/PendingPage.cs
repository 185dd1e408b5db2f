using ScClust.Formats.Results;
using ScClust.Report.Reading;

namespace ScClust.Report.Page;

/// <summary>A page that is made while the tables are written, and whose failure costs none of them.</summary>
internal sealed class PendingPage(Result result)
{
    private readonly Task<MemoryStream> _page = Task.Run(() =>
    {
        var page = new MemoryStream();
        ReportPage.Write(result, page);
        return page;
    });

    /// <summary>The page, or one that says why there is none.</summary>
    public ResultFile ToFile() => new(ReportPage.FileName, stream =>
    {
        Task.WaitAny(_page);
        if (_page.Exception is null) _page.Result.WriteTo(stream);
        else
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            new Html(writer).Line($"<!DOCTYPE html><meta charset='utf-8'><title>No report</title><p>{Failure()}</p>");
        }
    });

    public void ThrowIfFailed()
    {
        if (_page.Exception is { } error) throw new InvalidOperationException(Failure(), error.InnerException);
    }

    private string Failure() =>
        $"The tables are whole, but the report could not be made: {_page.Exception!.InnerException!.Message}";
}
