using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Leaders;

/// <summary>The error between a unit's value p and a leader's t (Kejžar, Korenjak-Černe and Batagelj 2011).</summary>
internal enum ErrorMeasure
{
    /// <summary>(p - t)².</summary>
    D1 = 1,

    /// <summary>|p - t|.</summary>
    D2 = 2,

    /// <summary>(p - t)² / t².</summary>
    D3 = 3,

    /// <summary>(p - t)² / t.</summary>
    D4 = 4,

    /// <summary>(p - t)² / p².</summary>
    D5 = 5,

    /// <summary>(p - t)² / p.</summary>
    D6 = 6,

    /// <summary>(p - t)² / (p t).</summary>
    D7 = 7,
}

/// <summary>
/// One component of a cluster: its members, those above zero, and their sums of <see cref="ErrorMeasures.Terms"/>.
/// </summary>
internal readonly record struct ComponentSums(int Members, int Positive, double First, double Second)
{
    public static ComponentSums operator +(ComponentSums a, ComponentSums b) =>
        new(a.Members + b.Members, a.Positive + b.Positive, a.First + b.First, a.Second + b.Second);
}

internal static class ErrorMeasures
{
    /// <summary>Whether a single member's zero makes the leader zero.</summary>
    public static bool DividesByUnit(this ErrorMeasure measure) => measure >= ErrorMeasure.D5;

    /// <summary>The error to several leaders at once. 0 / 0 counts 0, and any other division by zero the penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Errors(this ErrorMeasure measure, Vector<double> p, Vector<double> t, Vector<double> penalty)
    {
        var gap = p - t;
        if (measure <= ErrorMeasure.D2) return measure == ErrorMeasure.D1 ? gap * gap : Vector.Abs(gap);
        var divisor = measure switch
        {
            ErrorMeasure.D3 => t * t,
            ErrorMeasure.D4 => t,
            ErrorMeasure.D5 => p * p,
            ErrorMeasure.D6 => p,
            _ => p * t,
        };
        return Vector.ConditionalSelect(
            Vector.Equals(divisor, Vector<double>.Zero), Vector.AndNot(penalty, Vector.Equals<double>(p, t)),
            gap * gap / divisor);
    }

    /// <summary>What a positive value adds to the two sums that give the leader and the error.</summary>
    public static (double First, double Second) Terms(this ErrorMeasure measure, double p) => measure switch
    {
        ErrorMeasure.D5 => (1 / p, 1 / (p * p)),
        ErrorMeasure.D6 or ErrorMeasure.D7 => (p, 1 / p),
        _ => (p, p * p),
    };

    /// <summary>The value with the least error. That of d2 is the median, which no sums give.</summary>
    public static double Leader(this ErrorMeasure measure, ComponentSums sums) =>
        sums.Positive == 0 || (measure.DividesByUnit() && sums.Positive < sums.Members) ? 0 : measure switch
        {
            ErrorMeasure.D1 => sums.First / sums.Members,
            ErrorMeasure.D3 => sums.Second / sums.First,
            ErrorMeasure.D4 => Math.Sqrt(sums.Second / sums.Members),
            ErrorMeasure.D5 => sums.First / sums.Second,
            ErrorMeasure.D6 => sums.Members / sums.Second,
            ErrorMeasure.D7 => Math.Sqrt(sums.First / sums.Second),
            _ => throw new ArgumentOutOfRangeException(nameof(measure)),
        };

    /// <summary>The members' error to that leader.</summary>
    public static double Error(this ErrorMeasure measure, ComponentSums sums, double penalty)
    {
        var (n, first, second, whole) = ((double)sums.Members, sums.First, sums.Second, sums.Positive == sums.Members);
        return sums.Positive == 0 ? 0 : measure switch
        {
            ErrorMeasure.D1 => second - first * first / n,
            ErrorMeasure.D3 => n - first * first / second,
            ErrorMeasure.D4 => 2 * (Math.Sqrt(n * second) - first),
            ErrorMeasure.D5 => whole ? n - first * first / second : sums.Positive,
            ErrorMeasure.D6 => whole ? first - n * n / second : first,
            ErrorMeasure.D7 => whole ? 2 * (Math.Sqrt(first * second) - n) : sums.Positive * penalty,
            _ => throw new ArgumentOutOfRangeException(nameof(measure)),
        };
    }
}
