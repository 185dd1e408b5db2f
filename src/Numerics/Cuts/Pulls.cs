using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Cuts;

/// <summary>
/// For each part and vertex, the weight that is uncut if the vertex lies there. A move gains the difference of two such pulls.
/// </summary>
internal sealed class Pulls
{
    private readonly CutProblem _problem;
    private readonly int[] _parts, _pinsInPart = [];
    private readonly int[][] _netsOf = [];

    /// <summary>It keeps the array of parts, and changes it as vertices move.</summary>
    public Pulls(CutProblem problem, int[] parts, int k)
    {
        (_problem, _parts, Table) = (problem, parts, Observations.Zeros(k, problem.Count));
        if (problem.Nets is not { } nets)
        {
            foreach (var (vertex, part) in parts.Index()) DoubleVectors.AddScaled(Table.Row(part), 1, problem.Links[vertex]);
            return;
        }
        var (lists, counts) = (Array.ConvertAll(parts, _ => new List<int>()), new int[nets.Length * k]);
        foreach (var (net, own) in nets.Index())
        {
            foreach (var pin in own.Pins)
            {
                lists[pin].Add(net);
                counts[net * k + parts[pin]]++;
            }
        }
        (_netsOf, _pinsInPart) = (Array.ConvertAll(lists, list => list.ToArray()), counts);
        for (var at = 0; at < counts.Length; at++) Credit(at / k, at % k, 1);
    }

    /// <summary>A row for each part.</summary>
    public Observations Table { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int vertex, int to)
    {
        var from = _parts[vertex];
        if (_problem.Nets is null)
        {
            DoubleVectors.AddScaled(Table.Row(from), -1, _problem.Links[vertex]);
            DoubleVectors.AddScaled(Table.Row(to), 1, _problem.Links[vertex]);
            _parts[vertex] = to;
            return;
        }
        foreach (var net in _netsOf[vertex])
        {
            Credit(net, from, -1);
            Credit(net, to, -1);
        }
        _parts[vertex] = to;
        foreach (var net in _netsOf[vertex])
        {
            _pinsInPart[net * Table.Count + from]--;
            _pinsInPart[net * Table.Count + to]++;
            Credit(net, from, 1);
            Credit(net, to, 1);
        }
    }

    /// <summary>A net pulls a pin to the part that holds all its other pins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Credit(int net, int part, int sign)
    {
        var (weight, pins) = _problem.Nets![net];
        var outside = pins.Length - _pinsInPart[net * Table.Count + part];
        if (outside > 1) return;
        var row = Table.Row(part);
        foreach (var pin in pins)
            if (outside == 0 || _parts[pin] != part) row[pin] += sign * weight;
    }
}
