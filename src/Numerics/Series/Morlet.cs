using System.Numerics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Series;

/// <summary>The continuous transform of curves by a Morlet wavelet of frequency 2π. An instance belongs to one thread.</summary>
internal sealed class Morlet
{
    private readonly int _length, _padded;
    private readonly Fourier _fourier;
    private readonly Complex[][] _spectra;

    public Morlet(Observations curves)
    {
        // With twice the length no lag wraps around, however wide the wavelet.
        (_length, _padded) = (curves.Features, 2 << Contributions.Levels(curves.Features));
        _fourier = new(_padded);
        _spectra = [.. Enumerable.Range(0, curves.Count).Select(curve => Spectrum(curves[curve].ToArray()))];
    }

    /// <summary>The width of the wavelet at a scale counted from 0.</summary>
    public static double Width(int scale, int voices) => 2 * PortableMath.Pow(2, (scale + 1.0) / voices);

    /// <summary>Each curve's coefficients at each time.</summary>
    public (Observations Real, Observations Imaginary) At(double width)
    {
        Complex[] wavelet = new Complex[_padded], product = new Complex[_padded];
        for (var lag = 1 - _length; lag < _length; lag++)
            wavelet[lag & (_padded - 1)] = Fourier.Turned(lag / width)
                * (PortableMath.Exp(-0.5 * (lag / width) * (lag / width)) / (width * Math.Sqrt(Math.Tau) * _padded));
        _fourier.Transform(wavelet);
        var (real, imaginary) = (Observations.Zeros(_spectra.Length, _length), Observations.Zeros(_spectra.Length, _length));
        for (var curve = 0; curve < _spectra.Length; curve++)
        {
            for (var bin = 0; bin < _padded; bin++) product[-bin & (_padded - 1)] = _spectra[curve][bin] * wavelet[bin];
            _fourier.Transform(product);
            for (var time = 0; time < _length; time++)
                (real.Row(curve)[time], imaginary.Row(curve)[time]) = (product[time].Real, product[time].Imaginary);
        }
        return (real, imaginary);
    }

    private Complex[] Spectrum(double[] curve)
    {
        // Centring a constant curve would leave rounding errors, which distances that ignore amplitude take for a signal.
        var spectrum = new Complex[_padded];
        if (!curve.AsSpan().ContainsAnyExcept(curve[0])) return spectrum;
        Rows.Centre(curve);
        for (var time = 0; time < curve.Length; time++) spectrum[time] = curve[time];
        _fourier.Transform(spectrum);
        return spectrum;
    }
}
