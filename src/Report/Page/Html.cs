using System.Net;

namespace ScClust.Report.Page;

/// <summary>Writes markup in which everything that is filled in is escaped, so that users' text stays text.</summary>
internal sealed class Html(TextWriter writer)
{
    public void Line(FormattableString markup) => writer.Write(string.Format(
        null, markup.Format + "\n", [.. markup.GetArguments().Select(value => WebUtility.HtmlEncode(value?.ToString()))]));

    /// <summary>Text for scripts to read, whose encoding has no &lt;.</summary>
    public void Data(string id, string encoded) => writer.Write($"<script id='{id}' type='text/plain'>{encoded}</script>\n");

    /// <summary>An embedded script or style sheet, as the content of an element.</summary>
    public void Asset(string element, string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        writer.Write($"<{element}>\n{reader.ReadToEnd()}\n</{element}>\n");
    }
}
