using System.Globalization;
using System.Text;

namespace ScClust.Formats.Export;

/// <summary>Writes numbers with the fewest digits that read back as the same double.</summary>
internal sealed class NumberBuffer(Stream stream)
{
    private const int LongestNumber = 32;

    private readonly byte[] _text = new byte[1 << 16];
    private int _length;

    /// <summary>Whether every number so far was whole.</summary>
    public bool AllWhole { get; private set; } = true;

    public void Add(double value, char separator)
    {
        if (_length > _text.Length - LongestNumber) Flush();
        var (whole, digits) = ((long)value, 1);
        if (whole != value)
        {
            AllWhole = false;
            value.TryFormat(_text.AsSpan(_length), out digits, provider: CultureInfo.InvariantCulture);
        }
        else if (whole is >= 0 and <= 9)
        {
            _text[_length] = (byte)('0' + whole);
        }
        else
        {
            whole.TryFormat(_text.AsSpan(_length), out digits, provider: CultureInfo.InvariantCulture);
        }
        _text[_length + digits] = (byte)separator;
        _length += digits + 1;
    }

    public void Add(string field, char separator)
    {
        var bytes = Encoding.UTF8.GetBytes(field + separator);
        if (bytes.Length > _text.Length - _length)
        {
            Flush();
            stream.Write(bytes);
            return;
        }
        bytes.CopyTo(_text, _length);
        _length += bytes.Length;
    }

    public void Flush()
    {
        stream.Write(_text, 0, _length);
        _length = 0;
    }
}
