using System.Globalization;
using System.Text;
using System.Xml;
using ScClust.Report.Figures;

namespace ScClust.Report.Images;

/// <summary>Writes SVG whose text can be edited. Skia's SVG places each letter, for a font that readers lack.</summary>
internal sealed class SvgPen : IPen
{
    private readonly XmlWriter _xml;

    public SvgPen(Stream stream, int width, int height)
    {
        _xml = XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        _xml.WriteStartElement("svg", "http://www.w3.org/2000/svg");
        Attributes([("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}")]);
        Attributes([("font-family", "Arial, Helvetica, sans-serif")]);
    }

    public void Box(double left, double top, double right, double bottom, string colour) => Shape(
        "rect", ("x", left), ("y", top), ("width", Math.Round(right, 2) - Math.Round(left, 2)),
        ("height", Math.Round(bottom, 2) - Math.Round(top, 2)), ("fill", colour), ("shape-rendering", "crispEdges"));

    public void Dot(double x, double y, double diameter, string colour) =>
        Shape("circle", ("cx", x), ("cy", y), ("r", diameter / 2), ("fill", colour));

    public void Line(Line line) => Shape(
        "polyline", ("points", string.Join(' ', line.X.Zip(line.Y, (x, y) => $"{Words(x)},{Words(y)}"))), ("fill", "none"),
        ("stroke", line.Colour), ("stroke-width", line.Width), ("stroke-dasharray", line.Dashed ? "5 4" : null));

    public void Text(string text, double x, double y, Lettering style)
    {
        void Write(params (string, object?)[] paint)
        {
            _xml.WriteStartElement("text");
            Attributes(
            [
                ("x", x), ("y", y + style.Drop), ("font-size", style.Size), ("font-weight", style.Bold ? "bold" : null),
                ("text-anchor", style.Anchor.ToString().ToLowerInvariant()),
                ("transform", style.Turned ? $"rotate(-90 {Words(x)} {Words(y)})" : null), .. paint,
            ]);
            _xml.WriteString(text);
            _xml.WriteEndElement();
        }
        if (style.Halo) Write(("fill", "#fff"), ("stroke", "#fff"), ("stroke-width", 5), ("stroke-linejoin", "round"));
        Write(("fill", Palette.Ink));
    }

    public void Finish() => _xml.WriteEndDocument();

    public void Dispose() => _xml.Dispose();

    private static string Words(object value) =>
        string.Format(CultureInfo.InvariantCulture, value is double ? "{0:0.##}" : "{0}", value);

    private void Shape(string name, params (string, object?)[] attributes)
    {
        _xml.WriteStartElement(name);
        Attributes(attributes);
        _xml.WriteEndElement();
    }

    private void Attributes((string Name, object? Value)[] attributes)
    {
        foreach (var (name, value) in attributes)
            if (value is not null) _xml.WriteAttributeString(name, Words(value));
    }
}
